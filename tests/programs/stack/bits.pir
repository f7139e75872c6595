version 1

public function i32 @_main() {
entry:
    %i32 = runtime read_i32()
    %and7.32 = and i32 %i32, 1000000007
    runtime print_i32(%and7.32)
    runtime print_newline()
    %or7.32 = or i32 %i32, 1000000007
    runtime print_i32(%or7.32)
    runtime print_newline()
    %xor7.32 = xor i32 %i32, 1000000007
    runtime print_i32(%xor7.32)
    runtime print_newline()
    %mulhigh7.32 = mulhigh i32 %i32, 1000000007
    runtime print_i32(%mulhigh7.32)
    runtime print_newline()
    %shl7.32 = shl i32 %i32, 7
    runtime print_i32(%shl7.32)
    runtime print_newline()
    %sar7.32 = sar i32 %i32, 7
    runtime print_i32(%sar7.32)
    runtime print_newline()
    %shr7.32 = shr i32 %i32, 7
    runtime print_i32(%shr7.32)
    runtime print_newline()
    %shr0.32 = shr i32 %i32, 0
    runtime print_i32(%shr0.32)
    runtime print_newline()
    %i64 = runtime read_i64()
    %and7.64 = and i64 %i64, 9000000000000000007
    runtime print_i64(%and7.64)
    runtime print_newline()
    %or7.64 = or i64 %i64, 9000000000000000007
    runtime print_i64(%or7.64)
    runtime print_newline()
    %xor7.64 = xor i64 %i64, 9000000000000000007
    runtime print_i64(%xor7.64)
    runtime print_newline()
    %mulhigh7.64 = mulhigh i64 %i64, 9000000000000000007
    runtime print_i64(%mulhigh7.64)
    runtime print_newline()
    %shl7.64 = shl i64 %i64, 7
    runtime print_i64(%shl7.64)
    runtime print_newline()
    %sar7.64 = sar i64 %i64, 7
    runtime print_i64(%sar7.64)
    runtime print_newline()
    %shr7.64 = shr i64 %i64, 7
    runtime print_i64(%shr7.64)
    runtime print_newline()
    %shr0.64 = shr i64 %i64, 0
    runtime print_i64(%shr0.64)
    runtime print_newline()
    %less = lt i32 %i32, 0
    %chosen = select i32 %less, 7, %i32
    return %chosen
}
