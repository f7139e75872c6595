# A second main, for linker.txt.
public function i32 @_main() {
    return 0
}
