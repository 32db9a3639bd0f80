#!/usr/bin/env -S PERL_BADLANG=0 perl
# Stands on the host for a program that is in the machine: see relay_test.go.
use strict;
use warnings;
use Cwd;
use MIME::Base64;
use Socket;

# That kept perl quiet about a locale that is meant for the machine.
delete $ENV{PERL_BADLANG};

sub quoted { '"' . encode_base64($_[0], '') . '"' }
sub array  { '[' . join(',', map { quoted($_) } @_) . ']' }

socket(my $machine, AF_UNIX, SOCK_STREAM, 0) or die "relay: $!\n";
connect($machine, pack_sockaddr_un('@SOCKET@')) or die "relay: $!\n";
undef $/;
syswrite $machine, sprintf '{"Dir":%s,"Stdin":%s,"Env":%s,"Args":%s}',
    quoted(getcwd), quoted(<STDIN> // ''), array(map { "$_=$ENV{$_}" } sort keys %ENV), array(@ARGV);

my %reply = <$machine> =~ /"(\w+)":(?:null|"?([^",}]*))/g;
defined $reply{Code} or die "relay: the machine did not answer\n";
syswrite STDOUT, decode_base64($reply{Stdout} // '');
syswrite STDERR, decode_base64($reply{Stderr} // '');
kill $reply{Signal}, $$ if $reply{Signal};
exit $reply{Code};
