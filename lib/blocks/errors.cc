// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/errors.h>
#include <gnuradio/logger.h>

#include <mutex>
#include <utility>

namespace gr::coop {
namespace {

std::mutex errors_mutex;
std::vector<std::string> block_errors;

} // namespace

void report_block_error(const std::string& block, const std::string& message)
{
    // The logger's own error() does not compile as C++20 in GNU Radio 3.10.5.
    gr::logger(block).d_logger->log(spdlog::level::err, spdlog::string_view_t(message));
    const std::scoped_lock lock(errors_mutex);
    block_errors.push_back(block + ": " + message);
}

std::vector<std::string> take_block_errors()
{
    const std::scoped_lock lock(errors_mutex);
    return std::exchange(block_errors, {});
}

} // namespace gr::coop
