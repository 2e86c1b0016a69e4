# Sends the commands that scripts repeat to a running platform, without the time and the memory of a JVM. It speaks
# version 1 of the protocol in io.backplane.client.wire.Frame, and lends no files. Whatever is not plain, and whatever
# goes wrong before the command is sent, is left to the full client, which has the words for it.
#
# Usage: perl quick-client.pl SCRIPT HOME ARGUMENT...
#
# It loads no module but Socket, which a small system's Perl may lack.

my ($script, $home, @given) = @ARGV;

sub leave {
    $ENV{BACKPLANE_QUICK} = 'off';
    exec $script, @given;
    die "backplane: cannot run $script: $!\n";
}

my @words = @given;
splice @words, 0, 2 if $words[0] eq '--home' && $words[1] !~ /^(--|$)/;
shift @words if $words[0] =~ /^--home=./;
my $line = join '', map { "$_\0" } readlink('/proc/self/cwd'), @words;
my $path = "$home/backplane.sock";
leave() if grep { /^--(home|wait|help)|^-h$/ } @words;
leave() if length $path > 100 || length $line > 1 << 16 || !utf8::decode(my $text = $line);
eval { require Socket } or leave();
socket my $platform, Socket::AF_UNIX(), Socket::SOCK_STREAM(), 0 or leave();
connect $platform, Socket::pack_sockaddr_un($path) or leave();

sub stopped {
    print STDERR "The platform stopped before the command ended; see 'backplane logs'.\n";
    exit 1;
}

sub post {
    my ($type, $stream, $payload) = @_;
    print {$platform} pack('a N N/a*', $type, $stream, $payload) or stopped();
}

sub take {
    my ($length) = @_;
    my $bytes = '';
    read($platform, $bytes, $length) == $length or stopped();
    return $bytes;
}

$SIG{PIPE} = 'IGNORE';
for my $handle ($platform, \*STDERR, \*STDOUT) {
    binmode $handle;
    select $handle;
    $| = 1;
}
post('S', 1, $line);
while (1) {
    my ($type, $stream, $length) = unpack 'a N N', take(9);
    my $payload = $length <= 1 << 20 ? take($length) : stopped();
    if ($type eq 'x') {
        exit $stream;
    } elsif ($type eq 'o') {
        print STDOUT $payload or exit 1;
    } elsif ($type eq 'e') {
        print STDERR $payload;
    } else {
        post('F', $stream, 'to lend files to this command, set BACKPLANE_QUICK=off');
    }
}
