version 1

text @text.1 = "Only here has an int 64 bits: 20! = "

public function i32 @_main() {
entry:
    jump b1
b1:
    %product = phi i64 entry: 1, b1: %product.5
    %n = phi i64 entry: 1, b1: %n.5
    %product.2 = mul i64 %product, %n
    %n.2 = add i64 %n, 1
    %product.3 = mul i64 %product.2, %n.2
    %n.3 = add i64 %n, 2
    %product.4 = mul i64 %product.3, %n.3
    %n.4 = add i64 %n, 3
    %product.5 = mul i64 %product.4, %n.4
    %n.5 = add i64 %n, 4
    %1 = le i64 %n.5, 16
    branch %1, b1, b2
b2:
    %product.6 = phi i64 b1: %product.5
    %n.6 = phi i64 b1: %n.5
    jump b3
b3:
    %product.7 = phi i64 b2: %product.6, b3: %product.8
    %n.7 = phi i64 b2: %n.6, b3: %n.8
    %product.8 = mul i64 %product.7, %n.7
    %n.8 = add i64 %n.7, 1
    %2 = le i64 %n.8, 20
    branch %2, b3, b4
b4:
    runtime print_text(@text.1)
    runtime print_i64(%product.8)
    runtime print_byte(10)
    %3 = runtime read_byte()
    %c = convert i8 %3
    %4 = convert i64 %c
    %5 = ne i64 %4, -1
    branch %5, b5, b9
b5:
    %c.2 = phi i8 b4: %c, b8: %c.3
    %6 = convert i32 %c.2
    %7 = ge i32 %6, 97
    branch %7, b6, b8
b6:
    %8 = le i32 %6, 122
    branch %8, b7, b8
b7:
    %9 = add i32 %6, -97
    %10 = convert i8 %9
    %11 = convert i64 %10
    %12 = add i64 %11, 13
    %13 = convert i32 %12
    %14 = convert i64 %13
    %15 = mul i64 %14, 165191050
    %16 = sar i64 %15, 32
    %17 = convert i32 %16
    %18 = mul i32 %17, 26
    %19 = sub i32 %13, %18
    %20 = convert i64 %19
    %21 = add i64 %20, 97
    %22 = convert i8 %21
    jump b8
b8:
    %23 = phi i8 b5: %c.2, b6: %c.2, b7: %22
    %24 = convert i32 %23
    runtime print_byte(%24)
    %25 = runtime read_byte()
    %c.3 = convert i8 %25
    %26 = convert i64 %c.3
    %27 = ne i64 %26, -1
    branch %27, b5, b9
b9:
    return 0
}
