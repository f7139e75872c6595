// The names that C keeps for itself, with those that glibc's headers add when gcc has no flags.
#include "tools/transpiler/natives.hpp"

#include <cctype>

namespace polyc::transpiler {
namespace {

/// Spaces stand between the names of a list. A `*` at either end of one stands for any text.
struct Reservation {
    std::string_view header;     ///< Or "built in", for the functions that gcc knows without one.
    std::string_view everywhere; ///< Keywords, macros, and what any function may call.
    std::string_view globally;
};

constexpr auto reservations = std::to_array<Reservation>({
    {"stdio.h",
     "alignas alignof asm auto bool break case char const constexpr continue default do double "
     "else enum extern false float for goto if inline int long nullptr register restrict return "
     "short signed sizeof static static_assert struct switch thread_local true typedef typeof "
     "union unsigned void volatile while linux unix i386 errno main_argc main_argv BUFSIZ EOF "
     "FILENAME_MAX FOPEN_MAX L_ctermid L_tmpnam NULL P_tmpdir SEEK_* TMP_MAX printf scanf stderr "
     "stdin stdout",
     "FILE *_t *_unlocked clearerr ctermid dprintf fclose fdopen feof ferror fflush fgetc fgetpos "
     "fgets fileno flockfile fmemopen fopen fprintf fputc fputs fread freopen fscanf fseek fseeko "
     "fsetpos ftell ftello ftrylockfile funlockfile fwrite getc getchar getdelim getline getw "
     "open_memstream pclose perror popen putc putchar puts putw remove rename renameat rewind "
     "setbuf setbuffer setlinebuf setvbuf snprintf sprintf sscanf tempnam tmpfile tmpnam tmpnam_r "
     "ungetc va_list vdprintf vfprintf vfscanf vprintf vscanf vsnprintf vsprintf vsscanf"},
    {"built in", "",
     "abort abs acos acosh aligned_alloc alloca asin asinh atan atan2 atanh bcmp bcopy bzero cabs "
     "cacos cacosh calloc carg casin casinh catan catanh cbrt ccos ccosh ceil cexp cimag clog "
     "clog10 "
     "conj copysign cos cosh cpow cproj creal csin csinh csqrt ctan ctanh dcgettext dgettext drem "
     "erf erfc execl execle execlp execv execve execvp exit exp exp10 exp2 expm1 fabs fdim "
     "feclearexcept fegetenv fegetexceptflag fegetround feholdexcept feraiseexcept fesetenv "
     "fesetexceptflag fesetround fetestexcept feupdateenv ffs ffsimax ffsl finite floor fma fmax "
     "fmin fmod fork free frexp gamma gamma_r gettext hypot ilogb imaxabs index isalnum isalpha "
     "isascii isblank iscntrl isdigit isgraph isinf islower isnan isprint ispunct isspace isupper "
     "isxdigit j0 j1 jn labs ldexp lgamma lgamma_r llabs llrint llround log log10 log1p log2 logb "
     "lrint lround malloc memchr memcmp memcpy memmove mempcpy memset modf nan nearbyint nextafter "
     "nexttoward posix_memalign pow pow10 realloc remainder remquo rindex rint round roundeven "
     "scalb scalbln scalbn signbit significand sin sincos sinh sqrt stpcpy stpncpy strcasecmp "
     "strcat strchr strcmp strcpy strcspn strdup strfmon strftime strlen strncasecmp strncat "
     "strncmp strncpy strndup strnlen strpbrk strrchr strspn strstr tan tanh tgamma toascii "
     "tolower "
     "toupper trunc y0 y1 yn"},
    {"stdlib.h",
     "*_ENDIAN BYTE_ORDER EXIT_* FD_* MB_CUR_MAX NFDBITS RAND_MAX WCONTINUED WEXITED WNOHANG "
     "WNOWAIT WSTOPPED WUNTRACED",
     "*48 *_r *toh WEXITSTATUS WIF* WSTOPSIG WTERMSIG a64l abort abs aligned_alloc alloca "
     "arc4random* at_quick_exit atexit atof atoi atol atoll bsearch calloc clearenv div ecvt exit "
     "fcvt fd_mask fd_set free gcvt getenv getloadavg getsubopt htobe* htole* initstate l64a labs "
     "ldiv llabs lldiv malloc mblen mbstowcs mbtowc mkdtemp mkstemp mkstemps mktemp on_exit "
     "posix_memalign pselect putenv qecvt qfcvt qgcvt qsort quick_exit rand random realloc "
     "reallocarray realpath rpmatch select setenv setstate srand srandom strto* system u_char "
     "u_int u_long u_short uint ulong unsetenv ushort valloc wcstombs wctomb"},
    {"string.h", "",
     "*_l *_r bcmp bcopy bzero explicit_bzero ffs ffsl ffsll index memccpy memchr memcmp memcpy "
     "memmove memset rindex stpcpy stpncpy strcasecmp strcat strchr strcmp strcoll strcpy strcspn "
     "strdup strerror strlen strncasecmp strncat strncmp strncpy strndup strnlen strpbrk strrchr "
     "strsep strsignal strspn strstr strtok strxfrm"},
    {"ctype.h", "",
     "*_l isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace "
     "isupper isxdigit toascii tolower toupper"},
    {"float.h", "DBL_* DECIMAL_DIG FLT_* LDBL_*", ""},
    {"limits.h", "*_MAX *_MIN CHAR_BIT MAX_CANON MAX_INPUT PIPE_BUF PTHREAD_*", ""},
    {"signal.h",
     "BUS_* CLD_* FPE_* ILL_* MINSIGSTKSZ NSIG POLL_* SA_* SEGV_* SI_* SIG* SS_* sa_* si_* sigev_*",
     "gsignal kill killpg psiginfo psignal pthread_* raise sigaction sigaddset sigaltstack "
     "sigblock "
     "sigdelset sigemptyset sigfillset siggetmask siginterrupt sigismember sigmask signal "
     "sigpending "
     "sigprocmask sigqueue sigreturn sigsetmask sigstack sigsuspend sigtimedwait sigwait "
     "sigwaitinfo ssignal"},
    {"stdint.h", "*_MAX *_MIN", "*_C"},
    {"sys/resource.h", "PRIO_* RLIM_* RLIMIT_* RUSAGE_*",
     "getpriority getrlimit getrusage setpriority setrlimit"},
});

bool lists(std::string_view list, std::string_view name) {
    while (!list.empty()) {
        const std::string_view first = list.substr(0, list.find(' '));
        if (first == name || (first.starts_with('*') && name.ends_with(first.substr(1))) ||
            (first.ends_with('*') && name.starts_with(first.substr(0, first.size() - 1))))
            return true;
        list.remove_prefix(std::min(first.size() + 1, list.size()));
    }
    return false;
}

} // namespace

bool is_reserved_in_c(std::string_view name, bool is_global,
                      const std::set<std::string_view>& headers) {
    if (name.size() > 1 && name[0] == '_' &&
        (name[1] == '_' || std::isupper(static_cast<unsigned char>(name[1])) != 0))
        return true;
    // A built-in function may also come for other types, as `sqrtf` and `sqrtl` do.
    const std::string_view stem =
        name.substr(0, name.size() - (name.ends_with('f') || name.ends_with('l') ? 1 : 0));
    return std::ranges::any_of(reservations, [&](const Reservation& names) {
        if (names.header == "built in")
            return headers.contains(names.header) &&
                   (lists(names.globally, name) || lists(names.globally, stem));
        return headers.contains(names.header) &&
               (lists(names.everywhere, name) || (is_global && lists(names.globally, name)));
    });
}

} // namespace polyc::transpiler
