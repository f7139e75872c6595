version 1

text @text.1 = " came "
text @text.2 = " times in a row\n"

public function i32 @_main() {
entry:
    call @report(7)
    return 0
}

function void @report(i32 %count) {
    %count.2 = slot i32
    %last = slot i8[17]
    %most = slot i8[17]
    %run = slot i32
    %longest = slot i32
    %i = slot i32
    %word = slot i8[17]
entry:
    store i32 %count.2, %count
    store i8 %last, 0
    store i8 %most, 0
    store i32 %run, 0
    store i32 %longest, 0
    store i32 %i, 0
    store i32 %i, 0
    jump b1
b1:
    %1 = load i32 %i
    %2 = load i32 %count.2
    %3 = lt i32 %1, %2
    branch %3, b2, b4
b2:
    store i8 %word, 0
    runtime read_word(%word, 16)
    call @see(%word, 16, %last, %most, %run, %longest)
    jump b3
b3:
    %4 = load i32 %i
    %5 = add i32 %4, 1
    store i32 %i, %5
    jump b1
b4:
    runtime print_text(%most)
    runtime print_text(@text.1)
    %6 = load i32 %longest
    runtime print_i32(%6)
    runtime print_text(@text.2)
    return
}

function void @see(ptr %word, i32 %word_capacity, ptr %last, ptr %most, ptr %run, ptr %longest) {
entry:
    %1 = runtime equal_text(%word, %last)
    branch %1, b1, b2
b1:
    %2 = load i32 %run
    %3 = add i32 %2, 1
    jump b3
b2:
    jump b3
b3:
    %4 = phi i32 b1: %3, b2: 1
    store i32 %run, %4
    runtime copy_text(%last, 16, %word)
    %5 = load i32 %run
    %6 = load i32 %longest
    %7 = gt i32 %5, %6
    branch %7, b4, b5
b4:
    %8 = load i32 %run
    store i32 %longest, %8
    runtime copy_text(%most, 16, %word)
    jump b5
b5:
    return
}
