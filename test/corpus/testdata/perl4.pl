# Perl 4 wants a semicolon before every closing brace.
print join(':', (getpwuid(0))[0, 2, 8]), "\n";
printf("%5.2f %s %e 0x%04x\n", sqrt(2), 2 ** 10, exp(1), 255);
print `echo from the shell`;

# More streams than the program has room for in __iob.
for $i (1 .. 20) { $file = "F$i"; open($file, ">f$i") || die; print $file " $i"; }
print '20 streams:';
for $i (1 .. 20) { $file = "F$i"; close($file); open($file, "f$i") || die; print <$file>; }
print "\nsize ", (stat('f1'))[7], "\n";
open(NONE, 'none') || print "$!\n";

$id = shmget(0, 4096, 0600);
shmctl($id, 2, $status);
print 'segment ', length($status), ' ', unpack('N', substr($status, 48, 4)), "\n";

eval 'die "dying\n";';
print "caught $@";
sub handler { print "caught $_[0]\n"; }
$SIG{'ALRM'} = 'handler';
kill 14, $$;

sub falling { $b <=> $a; }
print join(' ', sort falling 1 .. 5), "\n";
print join(' ', gmtime(0)), "\n";
print "end\n";
