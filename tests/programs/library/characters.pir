; The routines that count characters write only what they keep, so these buffers are just enough.
version 1

text @name = "Joãozinho"
text @broken = "\x80\x80\x80\x80\x80z"

function void @show(ptr %text) {
entry:
    %count = runtime count_characters(%text)
    runtime print_text(%text)
    runtime print_space()
    runtime print_i32(%count)
    runtime print_newline()
    return
}

public function i32 @_main() {
    %six = slot i8[6]
    %nine = slot i8[9]
entry:
    runtime copy_characters(%six, 4, @name)
    call @show(%six)
    runtime copy_characters(%six, 3, %six)
    call @show(%six)
    runtime copy_characters(%six, -1, @name)
    call @show(%six)
    runtime read_characters(%nine, 2)
    call @show(%nine)
    runtime read_characters(%six, 100)
    call @show(%six)
    %broken = runtime count_characters(@broken)
    runtime print_i32(%broken)
    return 0
}
