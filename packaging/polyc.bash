# Bash completion for polyc, gr8 and mml. Commands, flags and languages come from the program itself.
# shellcheck shell=bash

_polyc() {
    local -r program=$1 current=$2 previous=$3
    local commands word command='' choices=''
    commands=$("$program" --help 2>/dev/null | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p' | xargs)
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ -z $command && " $commands " == *" $word "* ]]; then
            command=$word
        fi
    done

    case $previous in
    --lang) choices=$("$program" languages 2>/dev/null | cut -d ' ' -f 1) ;;
    --to) choices='gr8 mml cedilha lpis grace c' ;;
    --emit) choices='tokens ast xml ir cfg x86 x86-64 vm symbols' ;;
    --backend | --backends)
        choices='x86 x86-64'
        [[ $command == build ]] || choices+=' vm ir'
        ;;
    --print-runtime) choices='x86 x86-64' ;;
    --levels | -O) choices='0 1 2' ;;
    --produces) choices='executable asm vm' ;;
    --cpu) choices='sse2 avx2' ;;
    --assembler) choices='builtin yasm' ;;
    --dialect) choices='ewvm vms' ;;
    --diagnostics) choices='text json' ;;
    --stop-after) choices='tokens syntax' ;;
    --target) choices='asm xml' ;;
    *)
        if [[ $current == -* ]]; then
            choices=$("$program" ${command:+"$command"} --help 2>/dev/null |
                sed -nE 's/^  (-[^ ]*).*/\1/p' | sed 's/,/ /; s/^-O$/-O0 -O1 -O2/')
        elif ((COMP_CWORD == 1)) && [[ $program == *polyc ]]; then
            choices=$commands
        fi
        ;;
    esac
    # With no match, `-o default` completes file names.
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
}

complete -o default -F _polyc polyc gr8 mml
