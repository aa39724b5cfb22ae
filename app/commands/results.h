#pragma once

#include <nlohmann/json_fwd.hpp>

#include <memory>
#include <string>
#include <vector>

namespace depthlens::cli {

/// What a command found, to be printed as JSON or as lines of text. Keys keep their order.
class Results {
public:
    Results();
    Results(Results&&) noexcept;
    Results& operator=(Results&&) noexcept;
    ~Results();

    /// Whole numbers print without a point, and NaN as null.
    void set(const std::string& key, double value);
    void set(const std::string& key, const std::string& value);
    void set(const std::string& key, const std::vector<double>& values);
    void set(const std::string& key, const std::vector<std::string>& values);

    void set(const std::string& key, const std::vector<Results>& series);

    /// Each number or list of numbers becomes its mean over the frames that have it; a text is the first frame's.
    void set_means(const std::vector<Results>& frames);

    std::vector<std::pair<std::string, double>> numbers() const;

    std::string json() const;
    std::string text() const;

private:
    std::unique_ptr<nlohmann::ordered_json> values_;
};

}  // namespace depthlens::cli
