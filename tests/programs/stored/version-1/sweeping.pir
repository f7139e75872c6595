version 1

text @text.1 = ": "
global f64[5] @samples

public function i32 @_main() {
entry:
    jump b1
b1:
    %cursor = phi ptr entry: @samples, b1: %cursor.2
    %x = phi f64 entry: 1.0, b1: %x.2
    %1 = mul f64 %x, %x
    store f64 %cursor, %1
    %cursor.2 = element f64 %cursor, 1
    %x.2 = add f64 %x, 0.5
    %2 = le f64 %x.2, 3.0
    branch %2, b1, b2
b2:
    %cursor.3 = element f64 @samples, 4
    %3 = ge ptr %cursor.3, @samples
    branch %3, b3, b4
b3:
    %cursor.4 = phi ptr b2: %cursor.3, b3: %cursor.5
    %4 = difference f64 %cursor.4, @samples
    runtime print_i32(%4)
    runtime print_text(@text.1)
    %5 = load f64 %cursor.4
    runtime print_scientific(%5)
    runtime print_newline()
    %cursor.5 = element f64 %cursor.4, -1
    %6 = ge ptr %cursor.5, @samples
    branch %6, b3, b4
b4:
    return 0
}
