// `polyc grade`: the marks must be fair, and must reach the teacher whole and as text.
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>

namespace polyc {
namespace {

using Catch::Contains;
using Catch::StartsWith;

const std::string right = "exec polyc --emit vm \"$1\" -o \"$2\"";

/// A suite of two valid programs and a wrong one, and a class of shell scripts.
class Course : public Sandbox {
public:
    Course() {
        write("suite/easy/one.mml", "begin 1! end");
        write("suite/easy/one.out", "1");
        write("suite/easy/two.mml", "begin 2! end"); // polyc says what this one must print.
        write("suite/reject/bad.mml", "begin x! end");
    }

    void submit(const std::string& name, const std::string& script) const {
        write("class/" + name + "/cc", script);
    }

    static std::string command(const std::string& flags) {
        return "polyc grade suite --submissions class --compiler 'sh cc {source} {output}' "
               "--produces vm --csv marks.csv " +
               flags;
    }
    std::string grade(const std::string& flags = {}) const {
        return transcript(shell(command(flags)));
    }

    /// Evaluates a Python expression in which `r` is a results.json.
    std::string in_results(const std::string& file, const std::string& expression) const {
        return transcript(shell("python3 -c \"import json; r = json.load(open('" + file +
                                "', encoding='utf-8')); print(" + expression + ")\""));
    }
};

TEST_CASE("a right compiler has full marks through each kind of product", "[grading]") {
    const Course course;
    const auto [product, call] = GENERATE(table<std::string, std::string>(
        {{"executable", "build"}, {"asm", "--emit x86"}, {"vm", "--emit vm"}}));
    course.submit("right", "case $1$2 in /*/*) polyc " + call + " \"$1\" -o \"$2\" ;; esac");
    CHECK(course.grade("--produces " + product) ==
          "submission    passed       score\n"
          "right            3/3         3/3\n"
          "1 submission, 3 tests; the mean score is 3.0 of 3\n");
    CHECK(course.read("marks.csv") == "\uFEFFsubmission,passed,total,score,max_score,problem,"
                                      "easy/one.mml,easy/two.mml,reject/bad.mml\r\n"
                                      "right,3,3,3,3,,1,1,1\r\n");
}

TEST_CASE("broken submissions score 0, and cost the others nothing", "[grading]") {
    const Course course;
    course.submit("crash", "kill -SEGV $$");
    course.submit("false", "false");
    course.submit("flood", "yes");
    course.submit("flooding-code",
                  "echo 'start a: pushs \"" + std::string(999, 'x') + "\" writes jump a' >\"$2\"");
    course.submit("huge", "truncate -s 1T \"$2\"");
    course.submit("vandal", "echo >\"$1\"; rm -r \"$TMPDIR\"");
    course.submit("zealous", right);
    const std::set<std::string> before = course.files();
    course.grade("--timeout 60");
    const std::string csv = course.read("marks.csv");
    for (const std::string name : {"crash", "false", "flood", "flooding-code", "huge", "vandal"})
        CHECK_THAT(csv, Contains('\n' + name + ",0,3,0,3,"));
    CHECK_THAT(csv, Contains("\nzealous,3,3,3,3,"));
    CHECK(course.files().size() == before.size() + 1);
}

TEST_CASE("each limit stops a submission", "[grading]") {
    const Course course;
    course.submit("a", "sleep 100");
    std::string flags;
    std::string reason;
    SECTION("a hang") {
        flags = "--timeout 0.2";
        reason = "not refused: the compiler timed out";
    }
    SECTION("the budget") {
        flags = "--timeout 0.4 --budget 0.3";
        reason = "the tests used up the budget";
    }
    SECTION("an endless build") {
        flags = "--build 'sh cc' --build-timeout 0.2";
        reason = "the build timed out";
    }
    SECTION("a failed build") {
        flags = "--build 'echo no rule >&2; exit 2'";
        reason = "the build exited with status 2</span><pre>no rule";
    }
    SECTION("memory") {
        course.submit("a", "(head -c 60000000 /dev/zero; sleep 100) | setsid tail");
        flags = "--max-memory 40 --timeout 60 --filter one";
        reason = "stopped at the memory limit";
    }
    course.grade(flags + " --html page.html");
    CHECK_THAT(course.read("marks.csv"), Contains("\na,0,"));
    CHECK_THAT(course.read("page.html"), Contains(reason));
}

TEST_CASE("what a submission leaves running ends before the next is marked", "[grading]") {
    const Course course;
    course.submit("a", "setsid sh -c 'echo $$ >../pid; exec sleep 100' &\n"
                       "until test -s ../pid; do sleep 0.01; done");
    course.submit("b", "test ! -e /proc/$(cat ../pid) && " + right);
    CHECK_THAT(course.grade("-j 1 --filter one"), Contains("b                1/1"));
}

TEST_CASE("one test's files do not reach the next", "[grading]") {
    const Course course;
    course.write("suite/easy/two.out", "1");
    course.submit("a", "case $1 in *one.mml) mkdir -p $TMPDIR/deep/er; " + right +
                           " ;; *bad.mml) test -e $TMPDIR/deep ;; esac");
    course.grade("--keep kept");
    CHECK_THAT(course.read("marks.csv"), Contains("\na,2,3,2,3,,1,0,1"));
    CHECK(course.has("kept/a/suite/easy/two.mml/two.mml"));
    CHECK(!course.has("kept/a/suite/easy/two.mml/one.mml"));
}

TEST_CASE("submissions are marked side by side", "[grading]") {
    const Course course;
    course.submit("a", "touch here; until test -e ../b/here; do sleep 0.01; done; " + right);
    course.submit("b", "touch here; until test -e ../a/here; do sleep 0.01; done; " + right);
    CHECK_THAT(course.grade("-j 2"), Contains("the mean score is 3.0 of 3"));
}

TEST_CASE("names and messages stay text in the CSV and the page", "[grading]") {
    const Course course;
    for (const char* name :
         {"=1+1", " @sum", "a,\"b\";=c", "Concei\xE7\xE3o", "João", "<img src=x>"})
        course.submit(name, "echo '</pre><script>x</script>'; exit 1");
    course.grade("--html page.html --gradescope results");
    CHECK_THAT(course.read("marks.csv"), Contains("\n'=1+1,0") && Contains("\n' @sum,0") &&
                                             Contains("\nConceição,0") && Contains("\nJoão,0") &&
                                             Contains("\n\"a,\"\"b\"\";=c\",0"));
    CHECK_THAT(course.read("page.html"), Contains(">=1+1<") && Contains("&lt;img src=x&gt;") &&
                                             Contains("&lt;script&gt;") && !Contains("<img") &&
                                             !Contains("<script"));
    CHECK(course.in_results("results/=1+1/results.json", "r['score']") == "0.0\n");
}

TEST_CASE("the suite's file gives points and hides tests", "[grading]") {
    const Course course;
    course.submit("a", "grep -q 2 \"$1\" && exit 1; " + right);
    course.write("suite/secret/wild.mml", "begin 1 / input! end");
    course.write("suite/secret/wild.in", "0");
    course.write("suite/grading.txt", "\uFEFF# Points\r\n./easy/ 5 shared\r\n\r\n"
                                      "easy\\two After_Due_Date\r\nsecret hidden\r\n. 0,5 # rest");
    CHECK_THAT(course.grade("--gradescope results --semicolons"),
               StartsWith("SKIP suite/secret/wild.mml"));
    CHECK_THAT(course.read("marks.csv"), Contains("\na;2;3;3;5,5;;2,5;0;0,5\r\n"));
    const std::string file = "results/a/results.json";
    CHECK(course.in_results(file, "r['score'], 'secret' in str(r)") == "3.0 False\n");
    CHECK(course.in_results(file, "*r['tests'][1].items(), sep=''") ==
          "('name', 'easy/two.mml')('score', 0.0)('max_score', 2.5)('status', 'failed')"
          "('output', 'did not compile: the compiler exited with status 1\\n')"
          "('visibility', 'after_due_date')\n");
    CHECK_THAT(course.grade("--filter one"), Contains("1/1"));
}

TEST_CASE("a mistake is found before any submission runs", "[grading]") {
    const Course course;
    course.submit("a", "touch ran");
    const auto [scheme, flags, message] = GENERATE(table<std::string, std::string, std::string>({
        {"\neasi 2", "", "grading.txt:2: the suite has no test, or folder of tests, called 'easi'"},
        {"easy -1", "", "grading.txt:1: '-1' is not a number of points"},
        {"easy hiden", "", "grading.txt:1: 'hiden' is not"},
        {"easy 1\neasy/ 2", "", "grading.txt:2: 'easy/' is on line 1 already"},
        {"easy shared", "", "needs the points"},
        {"", "--html missing/page.html", "cannot write 'missing/page.html'"},
        {"", "--html ./marks.csv", "the same file"},
        {"", "--html suite/easy/one.out", "would overwrite"},
        {"", "--gradescope class/a/cc/x", "cannot write"},
        {"", "--submissions class/a", "has no submissions"},
    }));
    course.write("suite/grading.txt", scheme);
    CHECK_THAT(course.grade(flags), StartsWith("exited with status 2") && Contains(message));
    CHECK(!course.has("class/a/ran"));
}

TEST_CASE("an interrupted run leaves the earlier marks", "[grading]") {
    const Course course;
    course.submit("a", right);
    course.submit("b", "echo $$ >pid; exec sleep 100");
    course.write("marks.csv", "earlier");
    const std::size_t before = course.files().size();
    CHECK(course
              .shell("set -m; trap : INT; " +
                     Course::command("-j 1 --timeout 100 --html page.html --gradescope results") +
                     " &\nuntil test -s class/b/pid; do sleep 0.05; done; kill -INT $!; wait $!\n"
                     "echo $?; test ! -e /proc/$(<class/b/pid) && echo gone; rm class/b/pid")
              .output == "130\ngone\n");
    CHECK(course.read("marks.csv") == "earlier");
    CHECK(course.files().size() == before);
}

TEST_CASE("a terminal shows how far the marking is", "[grading]") {
    const Course course;
    course.submit("a", right);
    course.write("class/b.zip", "");
    course.write("run", Course::command(""));
    CHECK_THAT(course.shell("script -qec 'sh run' /dev/null").output,
               Contains("] 2/3 tests, 0 of 1 marked") && Contains("'b.zip' is not a folder"));
}

/// The text of each block of the page that is fenced with this tag.
std::vector<std::string> blocks_of(const std::string& page, const std::string& tag) {
    std::vector<std::string> blocks;
    const std::string opening = "```" + tag + '\n';
    for (std::size_t at = 0; (at = page.find(opening, at)) != std::string::npos;) {
        at += opening.size();
        blocks.push_back(page.substr(at, page.find("```", at) - at));
    }
    return blocks;
}

TEST_CASE("the commands of docs/grading.md mark the sample class", "[grading]") {
    const std::string page = read_file(POLYC_SOURCE_DIR "/docs/grading.md");
    const std::vector<std::string> commands = blocks_of(page, "sh");
    REQUIRE(commands.size() == 3);
    const Course course;
    REQUIRE(
        transcript(course.shell("rm -r suite; '" POLYC_SOURCE_DIR "/tests/grading/sample-class'"))
            .empty());
    course.write("suite/grading.txt", blocks_of(page, "text").at(0));

    CHECK(transcript(course.shell(commands[0])) ==
          "submission    passed       score\n"
          "group-01       12/12       19/19\n"
          "group-02        9/12       11/19\n"
          "group-03       10/12       12/19\n"
          "group-04        9/12       16/19\n"
          "group-05        0/12        0/19  the build exited with status 2\n"
          "group-06       12/12       19/19\n"
          "group-07        8/12        8/19\n"
          "group-08        0/12        0/19  did not compile: the compiler exited with status 1\n"
          "8 submissions, 12 tests; the mean score is 10.6 of 19\n");
    CHECK_THAT(course.read("marks.html"), Contains("<b>3</b> of 6"));

    course.shell("mkdir source; cp -r suite source; cp -r class/group-03 submission\n" +
                 commands[1]);
    CHECK(course.in_results("results/results.json", "r['score']") == "12.0\n");

    if (!course.shell("bwrap --unshare-all --ro-bind / / --proc /proc true").exited_with(0)) {
        WARN("this system allows no sandbox, so that command was not tried");
        return;
    }
    course.shell("rm -r class/group-0[2-8] class/group-01/lpis; cp -r class/group-01 class/spy\n"
                 "sed -i '1a test -e ../../suite -o -e ../group-01 && exit 1' class/spy/lpis.sh");
    CHECK_THAT(transcript(course.shell(commands[2])), Contains("the mean score is 19.0 of 19"));
}

} // namespace
} // namespace polyc
