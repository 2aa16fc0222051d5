#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <string>

#include "lp/engines/engines.hpp"
#include "support/user_error.hpp"

namespace rltasl::lp {

/// Runs a test on the engine that the parameter names. An unavailable one is skipped.
class Conformance : public testing::TestWithParam<std::string> {
  protected:
    void SetUp() override {
        try {
            factory_ = find_engine(GetParam());
        } catch (const UserError& error) {
            GTEST_SKIP() << error.what();
        }
    }

    [[nodiscard]] std::unique_ptr<Engine> engine_with(const Problem& problem) const {
        std::unique_ptr<Engine> engine = factory_();
        engine->load(problem);
        return engine;
    }

    [[nodiscard]] std::unique_ptr<MilpEngine> milp_engine_with(const Problem& problem) const {
        std::unique_ptr<MilpEngine> engine = for_milps(factory_());
        engine->load(problem);
        return engine;
    }

    [[nodiscard]] static std::unique_ptr<Engine> engine_by(Method method) {
        return find_engine(GetParam(), {}, method)();
    }

  private:
    EngineFactory factory_;
};

inline auto every_engine() {
    return testing::Values("auto", "clp", "highs", "gurobi", "cplex", "xpress", "glop");
}

inline std::string engine_name(const testing::TestParamInfo<std::string>& info) {
    return info.param;
}

}  // namespace rltasl::lp
