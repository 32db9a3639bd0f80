# Modes, owners and links of the root skeleton. Package internal/tools/stage describes the statements.
# Users: root 0, bin 2, adm 4, guest 100. Groups: root 0, bin 2, sys 3, adm 4, mail 6, users 20.

dir /dev 0755 2 2
dir /etc/opt 0755 2 2
dir /home 0755 0 0
dir /home/guest 0755 100 20
dir /mnt 0755 0 3
dir /opt 0775 2 20
dir /sbin/rc0.d 0755 2 2
dir /sbin/rc1.d 0755 2 2
dir /sbin/rc2.d 0755 2 2
dir /sbin/rc3.d 0755 2 2
dir /sbin/rc4.d 0755 2 2
dir /stand 0755 2 2
dir /tmp 1777 2 2
dir /usr/contrib 0755 2 2
dir /usr/contrib/bin 0755 2 2
dir /usr/local 0775 2 20
dir /usr/local/bin 0775 2 20
dir /usr/local/lib 0775 2 20
dir /var 0755 2 2
dir /var/adm 0755 4 4
dir /var/adm/syslog 0755 0 3
dir /var/mail 0775 2 6
dir /var/opt 0775 2 20
dir /var/run 0755 2 2
dir /var/spool 0755 2 2
dir /var/tmp 1777 2 2

file /etc/motd 0644 0 3
file /etc/passwd 0444 0 3
file /home/guest/.profile 0644 100 20
file /var/adm/btmp 0600 0 3
file /var/adm/wtmp 0664 4 4

# Every group that a user is listed in applies at login; see group(4).
symlink /etc/logingroup group

# What /sbin/rc starts on the way up to each run level, and stops on the way down to it.
symlink /sbin/rc1.d/S100localmount /sbin/init.d/localmount
symlink /sbin/rc1.d/S320hostname /sbin/init.d/hostname
symlink /sbin/rc2.d/S220syslogd /sbin/init.d/syslogd
symlink /sbin/rc2.d/S500inetd /sbin/init.d/inetd
symlink /sbin/rc1.d/K500inetd /sbin/init.d/inetd
symlink /sbin/rc1.d/K780syslogd /sbin/init.d/syslogd
symlink /sbin/rc0.d/K900localmount /sbin/init.d/localmount
symlink /usr/sbin/init /sbin/init
symlink /usr/sbin/shutdown /sbin/shutdown

# The kernel keeps the tables of mounts and of logins, in memory.
symlink /etc/mnttab /dev/mnttab
symlink /etc/utmp /dev/utmp
symlink /etc/utmpx /dev/utmpx

# The places of HP-UX 9, which later releases keep as links.
symlink /bin /usr/bin
symlink /etc/btmp /var/adm/btmp
symlink /etc/checklist fstab
symlink /etc/wtmp /var/adm/wtmp
symlink /lib /usr/lib
symlink /usr/adm /var/adm
symlink /usr/lib/pa1.1/libcl.1 ../libcl.1
symlink /usr/lib/pa1.1/libcl.sl ../libcl.sl
symlink /usr/lib/terminfo /usr/share/lib/terminfo
symlink /usr/mail /var/mail
symlink /usr/spool /var/spool
symlink /usr/tmp /var/tmp

# Scripts that ask for the Korn shell get sh, which has its extensions.
symlink /usr/bin/ksh sh
