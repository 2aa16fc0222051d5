#include "context/limits.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

namespace rltasl {
namespace {

double page_bytes() { return static_cast<double>(sysconf(_SC_PAGESIZE)); }

/// 0 where the system does not say.
double resident_bytes() {
    std::int64_t total = 0;
    std::int64_t resident = 0;
    std::ifstream("/proc/self/statm") >> total >> resident;
    return static_cast<double>(resident) * page_bytes();
}

}  // namespace

double available_bytes() {
    double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page_bytes();
    if (rlimit cap{}; getrlimit(RLIMIT_AS, &cap) == 0) {
        bytes = std::min(bytes, static_cast<double>(cap.rlim_cur));
    }
    if (std::int64_t cap = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> cap) {
        bytes = std::min(bytes, static_cast<double>(cap));
    }
    return bytes;
}

std::optional<Status> Limits::reached(std::int64_t nodes_done, Work work_done) const {
    if (deadline.interrupted()) return Status::kInterrupted;
    if (deadline.reached()) return Status::kTimeLimit;
    if (nodes_done >= nodes) return Status::kNodeLimit;
    if (work_done >= work) return Status::kWorkLimit;
    constexpr int kNodesPerReading = 32;  // A reading takes as long as a quick node.
    if (nodes_done % kNodesPerReading == 1 && memory < kInfinity && resident_bytes() > memory) {
        return Status::kMemoryLimit;
    }
    return std::nullopt;
}

}  // namespace rltasl
