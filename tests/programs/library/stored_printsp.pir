; IR in which printsp takes no count, and the routine that prints one space.
version 1

external function void @printsp()

public function i32 @_main() {
entry:
    runtime print_i32(1)
    call @printsp()
    runtime print_i32(2)
    runtime print_space()
    runtime print_i32(3)
    return 0
}
