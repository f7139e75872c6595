version 1

global i8[8] @bytes = 1, 2, 3, 4, -1

public function i32 @_main() {
entry:
    %one = runtime read_i32()
    %word = load i32 @bytes
    runtime print_i32(%word)
    runtime print_newline()
    %inside = element i8 @bytes, %one
    %across = load i32 %inside
    runtime print_i32(%across)
    runtime print_newline()
    %heap = runtime malloc(16)
    %real = element f64 %heap, %one
    store f64 %real, -2.0
    %half = element i32 %heap, 3
    %high = load i32 %half
    runtime print_i32(%high)
    runtime print_newline()
    %last = element i8 %heap, 15
    store i8 %last, 64
    %changed = load f64 %real
    runtime print_fixed(%changed)
    runtime print_newline()
    %gap = difference i32 %heap, %last
    runtime print_i32(%gap)
    runtime print_newline()
    runtime free(%heap)
    return 0
}
