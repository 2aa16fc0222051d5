#include "lp/engines/engines.hpp"

#include <array>

#include "lp/engines/adapter.hpp"
#include "lp/engines/clp_engine.hpp"
#include "lp/simplex/native_engine.hpp"
#include "support/user_error.hpp"

namespace rltasl::lp {
namespace {

struct Loadable {
    const char* name;
    Vendor (*open)(const std::string& library);
};

constexpr std::array kLoadables{Loadable{"highs", open_highs}, Loadable{"gurobi", open_gurobi},
                                Loadable{"cplex", open_cplex}, Loadable{"xpress", open_xpress},
                                Loadable{"glop", open_glop}};

}  // namespace

std::unique_ptr<MilpEngine> for_milps(std::unique_ptr<Engine> engine) {
    if (dynamic_cast<MilpEngine*>(engine.get()) == nullptr) return make_clp_engine();
    return std::unique_ptr<MilpEngine>(static_cast<MilpEngine*>(engine.release()));
}

EngineFactory find_engine(const std::string& name, const std::string& library, Method method) {
    if (name == "auto" || name == "clp") {
        if (!library.empty()) {
            throw UserError(
                UserError::Kind::kBadOption,
                "clp is built in and takes no lplibrary; set lpsolver to the engine in " + library);
        }
        if (name == "auto" && method == Method::kAuto) return make_native_engine;
        return [method] { return make_clp_engine(method); };
    }
    std::string names = "auto, clp";
    for (const Loadable& engine : kLoadables) {
        if (name == engine.name) {
            const Vendor vendor = engine.open(library);
            if (method == Method::kBarrier && !vendor.has_barrier) {
                throw UserError(UserError::Kind::kBadOption,
                                name + " has no barrier method; set lpmethod to dual or primal");
            }
            return [vendor, method] { return make_adapted_engine(vendor.make_adapter(), method); };
        }
        names += std::string(", ") + engine.name;
    }
    throw UserError(UserError::Kind::kBadOption,
                    "there is no LP engine " + name + "; set lpsolver to one of " + names);
}

std::vector<EngineStatus> list_engines() {
    std::vector<EngineStatus> statuses{{"clp", true, clp_version()}};
    for (const Loadable& engine : kLoadables) {
        try {
            const Vendor vendor = engine.open({});
            statuses.push_back({engine.name, true, vendor.version + " in " + vendor.path});
        } catch (const UserError& error) {
            statuses.push_back({engine.name, false, error.what()});
        }
    }
    return statuses;
}

}  // namespace rltasl::lp
