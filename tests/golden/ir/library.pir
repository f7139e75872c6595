# The other module of the cases in linker.txt.
text @hello = "hello"
public global i32 @count = 3
global i32 @hidden = 4
global i8[600000000] @large

function i32 @helper() {
    %hidden = load i32 @hidden
    return %hidden
}

public function i32 @twice(i32 %n) {
    runtime print_text(@hello)
    %1 = call i32 @helper()
    %2 = mul i32 %n, %1
    return %2
}
