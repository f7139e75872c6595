version 1

text @text.1 = " "
global ptr[2] @convert.cells
global ptr[2] @convert.wrappers = @convert.wrapper, @convert.wrapper.2
text @text.2 = "run-time error: too many functions converted to one type\n"

function i32 @anonymous.code(i32 %x) {
entry:
    %1 = mul i32 %x, 3
    return %1
}

function i32 @anonymous.code.2(i32 %x) {
entry:
    %1 = convert i64 %x
    %2 = mul i64 %1, 2863311531
    %3 = sar i64 %2, 33
    %4 = convert i32 %3
    %5 = sar i32 %x, 31
    %6 = sub i32 %4, %5
    return %6
}

public function i32 @_main() {
entry:
    jump b1
b1:
    %1 = phi i32 entry: 0, b3: %6
    %2 = element ptr @convert.cells, %1
    %3 = load ptr %2
    %4 = eq ptr %3, @anonymous.code
    branch %4, b4, b2
b2:
    %5 = eq ptr %3, null
    branch %5, b4, b3
b3:
    %6 = add i32 %1, 1
    %7 = lt i32 %6, 2
    branch %7, b1, b5
b4:
    store ptr %2, @anonymous.code
    %8 = element ptr @convert.wrappers, %1
    %9 = load ptr %8
    jump b6
b5:
    %10 = runtime sys_write(2, @text.2, 57)
    runtime exit(2)
    jump b6
b6:
    %asReal = phi ptr b4: %9, b5: null
    %11 = call i32 @anonymous.code.2(90)
    %12 = call i32 @anonymous.code.2(%11)
    runtime print_i32(%12)
    runtime print_text(@text.1)
    %13 = call i32 @anonymous.code(90)
    %14 = call i32 @anonymous.code(%13)
    runtime print_i32(%14)
    runtime print_newline()
    %15 = call f64 %asReal(3)
    %16 = mul f64 %15, 0.5
    runtime print_scientific(%16)
    runtime print_newline()
    return 0
}

function f64 @convert.wrapper(i32 %1) {
entry:
    %2 = load ptr @convert.cells
    %3 = call i32 %2(%1)
    %4 = convert f64 %3
    return %4
}

function f64 @convert.wrapper.2(i32 %1) {
entry:
    %2 = element ptr @convert.cells, 1
    %3 = load ptr %2
    %4 = call i32 %3(%1)
    %5 = convert f64 %4
    return %5
}
