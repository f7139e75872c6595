#include "system/process_table.hpp"

#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>

namespace polyc {
namespace {

std::vector<int> all_processes() {
    std::vector<int> numbers;
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator("/proc", error)) {
        if (const int number = std::atoi(entry.path().filename().c_str()); number > 0)
            numbers.push_back(number);
    }
    return numbers;
}

/// 0 if it has none, or has gone.
int parent_of(int process) {
    std::string line;
    std::getline(std::ifstream(fmt::format("/proc/{}/stat", process)), line);
    // The line starts "PID (NAME) STATE PARENT", and the name may hold anything.
    const std::size_t name_end = line.rfind(") ");
    return name_end == std::string::npos ? 0 : std::atoi(&line[name_end + 3]);
}

} // namespace

std::vector<int> own_children() {
    std::vector<int> children = all_processes();
    std::erase_if(children, [](int process) {
        siginfo_t info = {};
        // Only a child of ours can be waited for.
        return waitid(P_PID, process, &info, WEXITED | WNOHANG | WNOWAIT) != 0;
    });
    return children;
}

std::size_t resident_bytes(int group) {
    std::multimap<int, int> children;
    std::vector<int> pending;
    for (const int process : all_processes()) {
        if (getpgid(process) == group)
            pending.push_back(process);
        else
            children.emplace(parent_of(process), process);
    }
    std::size_t pages = 0;
    while (!pending.empty()) {
        const int process = pending.back();
        pending.pop_back();
        while (const auto child = children.extract(process))
            pending.push_back(child.mapped());
        std::size_t mapped = 0;
        std::size_t resident = 0;
        std::size_t of_files = 0;
        if (std::ifstream(fmt::format("/proc/{}/statm", process)) >> mapped >> resident >> of_files)
            pages += resident - of_files;
    }
    return pages * getpagesize();
}

std::string first_environment(int process) {
    std::ostringstream entries;
    entries << std::ifstream(fmt::format("/proc/{}/environ", process)).rdbuf();
    return entries.str();
}

} // namespace polyc
