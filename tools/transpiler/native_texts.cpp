// The table of natives.
#include "tools/transpiler/natives.hpp"

namespace polyc::transpiler {
namespace {

using enum Native::Kind;

constexpr auto natives = std::to_array<Native>({
    {"calloc", Pure, "stdlib.h"},
    {"free", Talks, "stdlib.h"},
    {"getchar", Talks, ""},
    {"memset", Talks, "string.h"},
    {"strcmp", Pure, "string.h"},

    {"run_time_error", MayFail, "stdlib.h", R"(static void $run_time_error(const char *message) {
    fflush(stdout);
    fprintf(stderr, "run-time error: %s\n", message);
    exit(2);
})"},
    {"on_overflow", MayFail, "", R"(static void $on_overflow(int number) {
    (void)number;
    $run_time_error("stack overflow");
})"},
    {"reserve_stack", Talks, "signal.h sys/resource.h",
     R"(// Asks for the original's 256 MiB of stack, and for its error beyond them.
static void $reserve_stack(void) {
#ifdef __unix__
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur < 256 << 20) {
        limit.rlim_cur = limit.rlim_max < 256 << 20 ? limit.rlim_max : 256 << 20;
        setrlimit(RLIMIT_STACK, &limit);
    }
#endif
#ifdef SA_ONSTACK
    static char room[1 << 16];
    stack_t stack = {.ss_sp = room, .ss_size = sizeof room};
    struct sigaction action = {.sa_handler = $on_overflow, .sa_flags = SA_ONSTACK};
    sigaltstack(&stack, NULL);
    sigaction(SIGSEGV, &action, NULL);
#else
    (void)$on_overflow;
#endif
})"},

    // Arithmetic.
    {"wrap_add", Pure, "",
     "static $int $wrap_add($int a, $int b) { return ($int)(($unsigned)a + ($unsigned)b); }"},
    {"wrap_sub", Pure, "",
     "static $int $wrap_sub($int a, $int b) { return ($int)(($unsigned)a - ($unsigned)b); }"},
    {"wrap_mul", Pure, "",
     "static $int $wrap_mul($int a, $int b) { return ($int)(($unsigned)a * ($unsigned)b); }"},
    {"wrap_neg", Pure, "", "static $int $wrap_neg($int a) { return ($int)(0 - ($unsigned)a); }"},
    {"checked_div", MayFail, "limits.h", R"(static $int $checked_div($int a, $int b) {
    if (b == 0 || (a == $least && b == -1))
        $run_time_error("division by zero, or of the least integer by -1");
    return a / b;
})"},
    {"checked_rem", MayFail, "",
     "static $int $checked_rem($int a, $int b) { return a - $checked_div(a, b) * b; }"},
    {"to_integer", Pure, "limits.h", R"(// Truncates. What does not fit gives the nearest integer.
static $int $to_integer(double x) {
    if (x >= (double)$greatest)
        return $greatest;
    if (x <= (double)$least)
        return $least;
    return x == x ? ($int)x : 0;
})"},
    {"to_letter", Pure, "", R"(// Truncates. What does not fit gives the nearest letter.
static signed char $to_letter(double x) {
    if (x != x)
        return 0;
    return (signed char)(x > 127 ? 127 : x < -128 ? -128 : x);
})"},

    // Memory.
    {"moved", Pure, "stdint.h",
     R"(// Moves a pointer, even out of its object, where C's own `+` is undefined.
static void *$moved(const void *pointer, int count, size_t size) {
    return (void *)((uintptr_t)pointer + (uintptr_t)count * size);
})"},
    {"new_cells", MayFail, "stdlib.h", R"(static void *$new_cells(long long count, size_t size) {
    void *cells = count < 0 || count > 256 << 20 ? NULL : calloc((size_t)count + 1, size);
    if (cells == NULL)
        $run_time_error(count < 0 ? "negative allocation size" : "out of memory");
    return cells;
})"},
    {"allocate", MayFail, "",
     R"(// Gives new cells, and adds them to a list that is released all at once.
static void *$allocate(void **list, int count, size_t size) {
    void **entry = $new_cells(2, sizeof(void *));
    entry[0] = *list;
    entry[1] = $new_cells(count, size);
    *list = entry;
    return entry[1];
})"},
    {"release", Talks, "stdlib.h", R"(static void $release(void *list) {
    while (list != NULL) {
        void **entry = list;
        list = entry[0];
        free(entry[1]);
        free(entry);
    }
})"},

    // Text.
    {"skip_character", Pure, "", R"(// Steps over one character of UTF-8.
static const char *$skip_character(const char *text) {
    int size = 1;
    while (size < 4 && (text[size] & 0xC0) == 0x80)
        size++;
    return text + size;
})"},
    {"room_for", Pure, "", R"(// The capacity of a string that starts as this text.
static int $room_for(const char *text, int least) {
    int count = 0;
    for (; *text != '\0'; text = $skip_character(text))
        count++;
    return count > least ? count : least;
})"},
    {"cut_text", Pure, "string.h",
     R"(// The first characters of a text. A copy lasts until the program ends.
static const char *$cut_text(const char *text, int capacity) {
    static void *copies;
    const char *end = text;
    for (; *end != '\0' && capacity > 0; capacity--)
        end = $skip_character(end);
    if (*end == '\0')
        return text;
    return memcpy($allocate(&copies, (int)(end - text), 1), text, (size_t)(end - text));
})"},

    // Input.
    {"next_word", Talks, "ctype.h stdlib.h",
     R"(// Skips white space and reads a word, which is empty at the end of the input.
static const char *$next_word(void) {
    static char *word;
    static size_t room;
    size_t size = 0;
    int c = getchar();
    while (isspace(c))
        c = getchar();
    for (;; c = getchar()) {
        if (size == room && (word = realloc(word, room = 2 * room + 32)) == NULL)
            $run_time_error("out of memory");
        if (c == EOF || isspace(c))
            break;
        word[size++] = c == '\0' ? '?' : (char)c;
    }
    ungetc(c, stdin);
    word[size] = '\0';
    return word;
})"},
    {"parse_int", MayFail, "limits.h",
     R"(// It counts down from zero, so that the least integer fits.
static $int $parse_int(const char *word) {
    const char *digit = word + (*word == '-' || *word == '+');
    $int value = 0;
    do {
        if (*digit < '0' || *digit > '9' || value < ($least + (*digit - '0')) / 10)
            $run_time_error("expected an integer in the input");
        value = value * 10 - (*digit - '0');
    } while (*++digit != '\0');
    if (*word != '-' && value == $least)
        $run_time_error("expected an integer in the input");
    return *word == '-' ? value : -value;
})"},
    {"parse_real", MayFail, "stdlib.h string.h", R"(static double $parse_real(const char *word) {
    char *end;
    double value = strtod(word, &end);
    if (end == word || *end != '\0' || word[strspn(word, "0123456789+-.eE")] != '\0')
        $run_time_error("expected a number in the input");
    return value;
})"},
    {"read_int", Talks, "", "static $int $read_int(void) { return $parse_int($next_word()); }"},
    {"read_real", Talks, "",
     "static double $read_real(void) { return $parse_real($next_word()); }"},
    {"input_int", Talks, "limits.h", R"(// At the end of the input it gives the least integer.
static $int $input_int(void) {
    const char *word = $next_word();
    return *word == '\0' ? $least : $parse_int(word);
})"},
    {"input_real", Talks, "", R"(// At the end of the input it gives zero.
static double $input_real(void) {
    const char *word = $next_word();
    return *word == '\0' ? 0 : $parse_real(word);
})"},
    {"read_bool", Talks, "stdbool.h string.h", R"(static bool $read_bool(void) {
    const char *word = $next_word();
    bool value = strcmp(word, "1") == 0 || strcmp(word, "true") == 0;
    if (!value && strcmp(word, "0") != 0 && strcmp(word, "false") != 0)
        $run_time_error("expected 1, 0, true or false in the input");
    return value;
})"},
    {"read_text", Talks, "string.h",
     R"(// Reads a word, and cuts it to fit. It lasts until the program ends.
static const char *$read_text(int capacity) {
    static void *copies;
    const char *word = $next_word();
    if (*word == '\0')
        $run_time_error("expected a word, but the input has ended");
    return $cut_text(strcpy($allocate(&copies, (int)strlen(word), 1), word), capacity);
})"},

    // Output.
    {"print_fixed", Talks, "", R"(// Prints a real with six decimals, and a NaN without its sign.
static void $print_fixed(double x) {
    if (x != x)
        printf("nan");
    else
        printf("%f", x);
})"},
    {"print_real", Talks, "float.h", R"(// Prints a real with seven digits, as in 1.25E1.
static void $print_real(double x) {
    double power = 1;
    int exponent = 0, digits = 0, unit = 1000000;
    if (x < 0) {
        printf("-");
        x = -x;
    }
    if (x == 0 || x != x || x > DBL_MAX) {
        printf("%s", x == 0 ? "0" : x != x ? "nan" : "inf");
        return;
    }
    if (x < DBL_MIN) {
        x *= 1e22;
        exponent = -22;
    }
    for (; power * 10 <= x; exponent++)
        power *= 10;
    for (; power > x; exponent--)
        power /= 10;
    x /= power;
    for (int place = 0; place < 7; place++) {
        digits = digits * 10 + (int)x;
        x = (x - (int)x) * 10;
    }
    if (x >= 5)
        digits++;
    if (digits >= 10 * unit) {
        digits /= 10;
        exponent++;
    }
    printf(digits % unit == 0 ? "%d" : "%d.", digits / unit);
    while ((digits %= unit) != 0) {
        unit /= 10;
        printf("%d", digits / unit);
    }
    if (exponent != 0)
        printf("E%d", exponent);
})"},

    // The library of the IST course.
    {"argument_count", Pure, "", "static int $argument_count;"},
    {"argument_values", Pure, "", "static char **$argument_values;"},
    {"errno", Pure, "", "static int $errno;", 0},
    {"argc", Pure, "", "static int $argc(void) { return $argument_count; }", 0},
    {"argv", Pure, "", R"(static const char *$argv(int n) {
    return n >= 0 && n < $argument_count ? $argument_values[n] : NULL;
})",
     1},
    {"atoi", Pure, "stdlib.h",
     "static int $atoi(const char *text) { return (int)strtoll(text, NULL, 10); }", 1},
    {"atod", Pure, "stdlib.h", "static double $atod(const char *text) { return atof(text); }", 1},
    {"atof", Pure, "stdlib.h", "static double $atof(const char *text) { return atof(text); }", 1},
    {"strlen", Pure, "string.h",
     "static int $strlen(const char *text) { return (int)strlen(text); }", 1},
    {"malloc", Talks, "stdlib.h",
     R"(// A pointer may take twice the four bytes that the program counts on.
static void *$malloc(int size) {
    if (size < 0)
        $run_time_error("negative allocation size");
    return malloc(2 * (size_t)size + 1);
})",
     1},
    {"free", Talks, "stdlib.h", "static void $free(void *memory) { free(memory); }", 1},
    {"sys_exit", Talks, "stdlib.h", "static void $sys_exit(int status) { exit(status); }", 1},
    {"printi", Talks, "", R"(static void $printi(int n) { printf("%d", n); })", 1},
    {"printd", Talks, "", "static void $printd(double x) { $print_real(x); }", 1},
    {"prints", Talks, "", R"(static void $prints(const char *text) { printf("%s", text); })", 1},
    {"println", Talks, "", R"(static void $println(void) { printf("\n"); })", 0},
    {"printsp", Talks, "", R"(static void $printsp(void) { printf(" "); })", 0},
    {"printsp", Talks, "", R"(static void $printsp(int n) { printf("%*s", n > 0 ? n : 0, ""); })",
     1},
    {"readi", Talks, "", "static int $readi(void) { return $input_int(); }", 0},
    {"readd", Talks, "", "static double $readd(void) { return $input_real(); }", 0},
    {"readb", Talks, "", "static int $readb(void) { return getchar(); }", 0},
});

} // namespace

std::span<const Native> all_natives() {
    return natives;
}

} // namespace polyc::transpiler
