#pragma once

#include <functional>
#include <memory>

#include "asl_driver/command_line.hpp"
#include "asl_driver/task_channel.hpp"
#include "options/options.hpp"
#include "search/solve.hpp"
#include "support/deadline.hpp"

namespace rltasl {

/// The files of `checkpoint` and `resume`, and the cluster, for one run.
class Checkpoints {
  public:
    /// `model` is the problem's fingerprint.
    /// Throws UserError if `resume` names no checkpoint of that model, or if `checkpoint`
    /// would overwrite a file that is none. `warn` hears of a checkpoint that could not be written.
    Checkpoints(const Options& options, std::uint64_t model, const CommandLine& command,
                std::function<void(const std::string&)> warn);

    /// It points to this.
    [[nodiscard]] Persistence persistence();

    /// Those of the runs before this one.
    [[nodiscard]] std::int64_t earlier_nodes() const { return resumed_ ? resumed_->nodes : 0; }

    /// Whether the file lacks the state with which the run has ended.
    [[nodiscard]] bool has_failed() const { return has_failed_; }

  private:
    [[nodiscard]] SearchState read(const std::string& path) const;
    void save(SearchState state);

    const Options& options_;
    std::uint64_t model_;
    std::function<void(const std::string&)> warn_;
    std::optional<SearchState> resumed_;
    std::optional<TaskChannel> channel_;
    Stopwatch since_save_;
    double seconds_of_save_ = 0;
    bool has_failed_ = false;
};

}  // namespace rltasl
