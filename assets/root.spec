# Modes, owners and links of the root skeleton. Package internal/stage describes the statements.
# Users: root 0, bin 2, adm 4, guest 100. Groups: root 0, bin 2, sys 3, adm 4, mail 6, users 20.

dir /dev 0755 2 2
dir /etc/opt 0755 2 2
dir /home 0755 0 0
dir /home/guest 0755 100 20
dir /mnt 0755 0 3
dir /opt 0775 2 20
dir /stand 0755 2 2
dir /tmp 1777 2 2
dir /usr/contrib 0755 2 2
dir /usr/contrib/bin 0755 2 2
dir /usr/local 0775 2 20
dir /usr/local/bin 0775 2 20
dir /usr/local/lib 0775 2 20
dir /var 0755 2 2
dir /var/adm 0755 4 4
dir /var/mail 0775 2 6
dir /var/opt 0775 2 20
dir /var/run 0755 2 2
dir /var/spool 0755 2 2
dir /var/tmp 1777 2 2

file /etc/motd 0644 0 3
file /etc/passwd 0444 0 3
file /home/guest/.profile 0644 100 20

# The kernel keeps the tables of mounts and of logins, in memory.
symlink /etc/mnttab /dev/mnttab
symlink /etc/utmp /dev/utmp
symlink /etc/utmpx /dev/utmpx

# The places of HP-UX 9, which later releases keep as links.
symlink /bin /usr/bin
symlink /lib /usr/lib
symlink /usr/adm /var/adm
symlink /usr/mail /var/mail
symlink /usr/spool /var/spool
symlink /usr/tmp /var/tmp

# Scripts that ask for the Korn shell get sh, which has its extensions.
symlink /usr/bin/ksh sh
