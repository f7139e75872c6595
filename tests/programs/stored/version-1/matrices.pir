version 1

global i32[6] @m
global i32 @row
global i32 @column
text @text.1 = "Only LPIS has matrices, and a loop that tests last.\n"
text @text.2 = " "
text @text.3 = "\n"

public function i32 @_main() {
entry:
    runtime print_text(@text.1)
    jump b1
b1:
    store i32 @column, 0
    jump b2
b2:
    %1 = runtime read_i32()
    %2 = load i32 @row
    %m = bound i32 %2, 2
    %3 = mul i32 %m, 3
    %4 = load i32 @column
    %m.2 = bound i32 %4, 3
    %5 = add i32 %3, %m.2
    %6 = element i32 @m, %5
    store i32 %6, %1
    %7 = load i32 @column
    %8 = add i32 %7, 1
    store i32 @column, %8
    %9 = load i32 @column
    %10 = lt i32 %9, 3
    branch %10, b2, b3
b3:
    %11 = load i32 @row
    %12 = add i32 %11, 1
    store i32 @row, %12
    %13 = load i32 @row
    %14 = lt i32 %13, 2
    branch %14, b1, b4
b4:
    store i32 @column, 0
    jump b5
b5:
    %m.3 = bound i32 0, 2
    %15 = mul i32 %m.3, 3
    %16 = load i32 @column
    %m.4 = bound i32 %16, 3
    %17 = add i32 %15, %m.4
    %18 = element i32 @m, %17
    %19 = load i32 %18
    runtime print_i32(%19)
    runtime print_text(@text.2)
    %m.5 = bound i32 1, 2
    %20 = mul i32 %m.5, 3
    %21 = load i32 @column
    %m.6 = bound i32 %21, 3
    %22 = add i32 %20, %m.6
    %23 = element i32 @m, %22
    %24 = load i32 %23
    runtime print_i32(%24)
    runtime print_text(@text.3)
    %25 = load i32 @column
    %26 = add i32 %25, 1
    store i32 @column, %26
    %27 = load i32 @column
    %28 = lt i32 %27, 3
    branch %28, b5, b6
b6:
    return 0
}
