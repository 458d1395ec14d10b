# A sound interpreter for IMP. The edits in class.json quote its text.
use strict;
use warnings;
no warnings 'recursion';
use Math::BigInt;

sub fail { print STDERR "$_[0]\n"; exit 1 }

my %keyword = map { $_ => 1 } qw(skip if then else end while do done not and or true false);
my @relations = qw(= != < <= > >=);
my %is_test = map { $_ => 1 } qw(bool not and or), @relations;
my $zero = Math::BigInt->new(0);
my %store;

open my $file, '<', $ARGV[0] or fail("cannot read $ARGV[0]");
my $text = do { local $/; <$file> };
my @tokens = grep { !m{^//} } $text =~ m{//[^\n]*|[A-Za-z_]\w*|\d+|:=|!=|<=|>=|\S}ga;
push @tokens, '';

sub unexpected { fail("syntax error: unexpected '$tokens[0]'") }
sub take { $tokens[0] eq $_[0] && defined shift @tokens }
sub expect { take($_[0]) or unexpected() }
sub name { $tokens[0] =~ /^[A-Za-z_]/ && !$keyword{$tokens[0]} ? shift @tokens : unexpected() }
sub number { $is_test{$_[0][0]} ? fail('syntax error: expected a number') : $_[0] }
sub test { $is_test{$_[0][0]} ? $_[0] : fail('syntax error: expected a test') }

sub chain {
    my ($operand, $check, @signs) = @_;
    my $left = $operand->();
    while (grep { $_ eq $tokens[0] } @signs) {
        my $sign = shift @tokens;
        $left = [$sign, $check->($left), $check->($operand->())];
    }
    return $left;
}

sub atom {
    if (take('(')) { my $inner = disjunction(); expect(')'); return $inner }
    return ['-', ['int', $zero], number(atom())] if take('-');
    return ['bool', 1] if take('true');
    return ['bool', 0] if take('false');
    return ['int', Math::BigInt->new(shift(@tokens) =~ s/^0+\B//r)] if $tokens[0] =~ /^\d/;
    return ['var', name()];
}
sub term { chain(\&atom, \&number, qw(* / %)) }
sub expression { chain(\&term, \&number, qw(+ -)) }
sub negation { take('not') ? ['not', test(negation())] : chain(\&expression, \&number, @relations) }
sub conjunction { chain(\&negation, \&test, 'and') }
sub disjunction { chain(\&conjunction, \&test, 'or') }
sub block { my $body = command(); expect($_[0]); return $body }

sub statement {
    return ['seq'] if take('skip');
    return block(')') if take('(');
    if (take('if')) {
        my $guard = test(disjunction());
        expect('then');
        my $yes = command();
        my $no = take('else') ? command() : ['seq'];
        expect('end');
        return ['if', $guard, $yes, $no];
    }
    if (take('while')) {
        my $guard = test(disjunction());
        expect('do');
        return ['while', $guard, block('done')];
    }
    my $target = name();
    expect(':=');
    return ['set', $target, number(expression())];
}

sub command {
    my @statements = statement();
    push @statements, statement() while take(';');
    return ['seq', @statements];
}

sub divisor { $_[0]->is_zero ? fail('division by zero') : $_[0] }
my %binary = (
    '+' => sub { $_[0] + $_[1] },
    '-' => sub { $_[0] - $_[1] },
    '*' => sub { $_[0] * $_[1] },
    '/' => sub { $_[0] / divisor($_[1]) },
    '%' => sub { $_[0] % divisor($_[1]) },
    '=' => sub { $_[0] == $_[1] },
    '!=' => sub { $_[0] != $_[1] },
    '<' => sub { $_[0] < $_[1] },
    '<=' => sub { $_[0] <= $_[1] },
    '>' => sub { $_[0] > $_[1] },
    '>=' => sub { $_[0] >= $_[1] },
);

sub value {
    my ($kind, $left, $right) = @{$_[0]};
    return $left if $kind eq 'int' || $kind eq 'bool';
    return $store{$left} // $zero if $kind eq 'var';
    return !value($left) if $kind eq 'not';
    return value($left) && value($right) if $kind eq 'and';
    return value($left) || value($right) if $kind eq 'or';
    return scalar $binary{$kind}->(value($left), value($right));
}

sub run {
    my ($kind, @parts) = @{$_[0]};
    if ($kind eq 'set') { $store{$parts[0]} = value($parts[1]) }
    elsif ($kind eq 'if') { run(value($parts[0]) ? $parts[1] : $parts[2]) }
    elsif ($kind eq 'while') { run($parts[1]) while value($parts[0]) }
    else { for my $child (@parts) { run($child) } }
}

run(block(''));
print "$_ = $store{$_}\n" for sort keys %store;
