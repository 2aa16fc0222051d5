#include "asl_driver/task_channel.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <sstream>

#include "checkpoint/format.hpp"
#include "options/listing.hpp"
#include "support/user_error.hpp"

namespace rltasl {
namespace {

constexpr std::string_view kLost = "the link to Dask has been lost";
constexpr double kMilliseconds = 1e3;

/// Without the limits and the files, which are the client's.
std::string options_of_tasks(const Options& given) {
    const Options defaults;
    Options options = given;
    options.preset = defaults.preset;  // Its settings are among the others.
    options.time_limit = defaults.time_limit;
    options.node_limit = defaults.node_limit;
    options.work_limit = defaults.work_limit;
    options.memory_limit = defaults.memory_limit;
    options.threads = 1;
    options.duals = options.statistics = options.finds_iis = options.shows_version = false;
    options.solutions = defaults.solutions;
    options.option_file = options.report = options.features = options.auxiliary_model = "";
    options.certificate = options.checkpoint = options.resume = options.log_file = "";
    std::string text;
    for (const std::string& setting : changed_settings(options)) text += setting + '\0';
    if (given.absolute_gap_is_given) text += fmt::format("absgap={}{}", given.absolute_gap, '\0');
    return text;
}

}  // namespace

TaskChannel::TaskChannel(int descriptor, const std::string& path, const Options& options,
                         std::uint64_t model)
    : descriptor_(descriptor), model_(model) {
    fcntl(descriptor_, F_SETFD, FD_CLOEXEC);  // An engine's process must not keep it open.
    while (task_seconds_ == 0 && error_.empty()) receive(1);
    if (task_seconds_ == 0) throw UserError(UserError::Kind::kBadOption, error_);
    send("options", 0, options_of_tasks(options));
    send("model", 0, path);
}

TaskChannel::~TaskChannel() { close(descriptor_); }

int TaskChannel::slots() {
    receive(0);
    return error_.empty() ? slots_ : 1;  // So that a task is made, and reports the error.
}

std::int64_t TaskChannel::submit(const SearchState& task, std::span<const std::int64_t> sources) {
    running_.insert(++last_task_);
    send("sources", last_task_, fmt::format("{}", fmt::join(sources, " ")));
    send("task", last_task_, checkpoint_text(task, model_));
    return last_task_;
}

std::optional<Cluster::Reply> TaskChannel::wait(double seconds) {
    if (replies_.empty()) receive(seconds);
    if (replies_.empty() && !error_.empty() && !running_.empty())
        take("failed", *running_.begin(), error_);
    if (replies_.empty()) return std::nullopt;
    Reply reply = std::move(replies_.front());
    replies_.pop_front();
    return reply;
}

void TaskChannel::send(std::string_view word, std::int64_t number, std::string_view bytes) {
    const std::string message = fmt::format("{} {} {}\n{}", word, number, bytes.size(), bytes);
    for (std::string_view rest = message; !rest.empty() && error_.empty();) {
        const ssize_t count = ::send(descriptor_, rest.data(), rest.size(), MSG_NOSIGNAL);
        if (count >= 0) {
            rest.remove_prefix(count);
        } else if (errno != EINTR) {
            error_ = kLost;
        }
    }
}

void TaskChannel::receive(double seconds) {
    pollfd watched{descriptor_, POLLIN, 0};
    std::array<char, 65536> block;
    for (auto patience = static_cast<int>(kMilliseconds * seconds);
         error_.empty() && poll(&watched, 1, patience) > 0; patience = 0) {
        const ssize_t count = read(descriptor_, block.data(), block.size());
        if (count <= 0) {
            error_ = kLost;
        } else {
            received_.append(block.data(), count);
        }
    }
    for (std::size_t end = 0; (end = received_.find('\n')) != std::string::npos;) {
        std::string word;
        std::int64_t number = 0;
        std::size_t size = 0;
        std::istringstream(received_.substr(0, end)) >> word >> number >> size;
        if (received_.size() - end - 1 < size) return;
        take(word, number, std::string_view(received_).substr(end + 1, size));
        received_.erase(0, end + 1 + size);
    }
}

void TaskChannel::take(std::string_view word, std::int64_t number, std::string_view bytes) {
    if (word == "ready") {
        task_seconds_ = static_cast<double>(number) / kMilliseconds;
    } else if (word == "slots") {
        slots_ = static_cast<int>(number);
    } else if (word == "error") {
        error_ = bytes;
    } else if (running_.erase(number) > 0) {
        Reply& reply = replies_.emplace_back(Reply{.task = number});
        try {
            if (word == "done") {
                reply.state = parse_checkpoint(bytes, model_, "its reply");
            } else {
                reply.failure = bytes;
            }
        } catch (const UserError& error) {
            reply.failure = error.what();
        }
    }
}

}  // namespace rltasl
