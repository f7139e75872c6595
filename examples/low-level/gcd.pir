# Euclid's greatest common divisor of the two numbers read, in SSA form.
public function i32 @_main() {
entry:
    %a = runtime read_i32()
    %b = runtime read_i32()
    jump test
test:
    %a.now = phi i32 entry: %a, round: %b.now
    %b.now = phi i32 entry: %b, round: %rest
    branch %b.now, round, done
round:
    %rest = rem i32 %a.now, %b.now
    jump test
done:
    runtime print_i32(%a.now)
    runtime print_newline()
    return 0
}
