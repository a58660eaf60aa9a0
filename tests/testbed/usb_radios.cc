// SPDX-License-Identifier: GPL-3.0-or-later
// Stands in for libhackrf and librtlsdr, below SoapySDR's real modules. One HackRF sends, and two
// sticks hear it, through the file $USB_AIR. A sample's place there is its time by the host's
// clock. Settings are written to standard error.

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <random>
#include <thread>
#include <vector>

namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

constexpr std::int64_t ring_bytes = std::int64_t{1} << 29;
constexpr std::int64_t transfer_samples = 131072;
constexpr std::int64_t transfers_in_flight = 4;

std::int8_t& air(std::int64_t byte)
{
    static auto* const ring = [] {
        const int file = open(std::getenv("USB_AIR"), O_RDWR | O_CREAT, 0600);
        if (ftruncate(file, ring_bytes) != 0) {
            std::abort();
        }
        return static_cast<std::int8_t*>(
            mmap(nullptr, ring_bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0));
    }();
    return ring[byte % ring_bytes];
}

struct Device {
    std::int64_t now() const { return Seconds(Clock::now().time_since_epoch()).count() * rate; }

    void wait_for(std::int64_t sample) const
    {
        while (streaming && now() < sample) {
            std::this_thread::sleep_for(Seconds(std::min((sample - now()) / rate, 0.01)));
        }
    }

    int index = 0;
    double rate = 2e6;
    std::uint32_t frequency = 0;
    std::atomic<bool> streaming = false;
    std::thread sender;
};

struct Transfer {
    Device* device;
    std::int8_t* bytes;
    int size;
    int valid_size;
    void* receive_context;
    void* transmit_context;
};

struct List {
    std::array<void*, 3> unused{};
    int count = 1;
};

int tell(const char* name, unsigned value)
{
    std::fprintf(stderr, "usb %s %u\n", name, value);
    return 0;
}

/// With $USB_STALL, the host is busy for two transfers once the signal has begun, and then asks for
/// them at once.
void send(Device* device, int (*fill)(Transfer*), void* context)
{
    std::vector<std::int8_t> bytes(2 * transfer_samples);
    std::int64_t next = device->now();
    bool stalls = std::getenv("USB_STALL") != nullptr;
    for (; device->streaming;
         device->wait_for(next - (transfers_in_flight - 1) * transfer_samples)) {
        Transfer transfer{device,  bytes.data(), 2 * transfer_samples, 2 * transfer_samples,
                          nullptr, context};
        fill(&transfer);
        for (std::size_t n = 0; n < bytes.size(); ++n) {
            air(2 * next + n) = bytes[n];
        }
        next += transfer_samples;
        if (stalls && std::any_of(bytes.begin(), bytes.end(), [](int byte) { return byte != 0; })) {
            stalls = false;
            std::this_thread::sleep_for(Seconds(2 * transfer_samples / device->rate));
        }
    }
    // A stop cancels the transfers that have not left.
    for (std::int64_t byte = 2 * device->now(); byte < 2 * next; ++byte) {
        air(byte) = 0;
    }
}

Device hackrf;

} // namespace

// clang-format off
#define ACCEPTS(name) int name() { return 0; }
#define TELLS(name) int name(Device*, unsigned value) { return tell(#name, value); }

extern "C" {

ACCEPTS(hackrf_init) ACCEPTS(hackrf_exit) ACCEPTS(hackrf_close) ACCEPTS(hackrf_set_freq)
ACCEPTS(hackrf_set_antenna_enable) ACCEPTS(hackrf_device_list_free) ACCEPTS(hackrf_stop_rx)
TELLS(hackrf_set_lna_gain) TELLS(hackrf_set_vga_gain) TELLS(hackrf_set_txvga_gain)
TELLS(hackrf_set_baseband_filter_bandwidth)
int hackrf_set_amp_enable(Device*, std::uint8_t on) { return tell("hackrf_set_amp_enable", on); }
List* hackrf_device_list() { static List list; return &list; }
int hackrf_device_list_open(List*, int, Device** opened) { *opened = &hackrf; return 0; }
int hackrf_open_by_serial(const char*, Device** opened) { *opened = &hackrf; return 0; }
int hackrf_board_id_read(Device*, std::uint8_t* id) { *id = 2; return 0; }
int hackrf_board_partid_serialno_read(Device*, void* words) { std::memset(words, 1, 24); return 0; }
int hackrf_version_string_read(Device*, char* text, std::uint8_t) { *text = 0; return 0; }
int hackrf_si5351c_read(Device*, std::uint16_t, std::uint16_t* value) { *value = 0; return 0; }
int hackrf_set_sample_rate(Device* device, double rate) { device->rate = rate; return 0; }
int hackrf_is_streaming(Device* device) { return device->streaming ? 1 : -1003; }

ACCEPTS(rtlsdr_reset_buffer) ACCEPTS(rtlsdr_set_agc_mode) ACCEPTS(rtlsdr_set_bias_tee)
ACCEPTS(rtlsdr_set_direct_sampling) ACCEPTS(rtlsdr_set_offset_tuning) ACCEPTS(rtlsdr_set_testmode)
ACCEPTS(rtlsdr_set_freq_correction) ACCEPTS(rtlsdr_get_freq_correction) ACCEPTS(rtlsdr_close)
ACCEPTS(rtlsdr_set_tuner_bandwidth) ACCEPTS(rtlsdr_set_tuner_gain_mode)
ACCEPTS(rtlsdr_set_tuner_if_gain) ACCEPTS(rtlsdr_get_tuner_gain) TELLS(rtlsdr_set_tuner_gain)
unsigned rtlsdr_get_device_count() { return 2; }
const char* rtlsdr_get_device_name(unsigned) { return "Stick"; }
int rtlsdr_get_index_by_serial(const char* serial) { return std::atoi(serial); }
int rtlsdr_get_tuner_type(Device*) { return 5; } // an R820T
int rtlsdr_open(Device** opened, int index) { *opened = new Device{index}; return 0; }
int rtlsdr_set_center_freq(Device* device, unsigned hertz) { device->frequency = hertz; return 0; }
unsigned rtlsdr_get_center_freq(Device* device) { return device->frequency; }
int rtlsdr_set_sample_rate(Device* device, unsigned rate) { device->rate = rate; return 0; }
unsigned rtlsdr_get_sample_rate(Device* device) { return device->rate; }
int rtlsdr_cancel_async(Device* device) { device->streaming = false; return 0; }
// clang-format on

int hackrf_start_tx(Device* device, int (*fill)(Transfer*), void* context)
{
    device->streaming = true;
    device->sender = std::thread(send, device, fill, context);
    return 0;
}

int hackrf_stop_tx(Device* device)
{
    if (device->streaming.exchange(false)) {
        device->sender.join();
    }
    return 0;
}

int rtlsdr_get_device_usb_strings(int index, char* maker, char* product, char* serial)
{
    *maker = *product = 0;
    std::sprintf(serial, "%d", index);
    return 0;
}

int rtlsdr_get_tuner_gains(Device*, int* tenths)
{
    if (tenths != nullptr) {
        tenths[0] = 0;
        tenths[1] = 496;
    }
    return 2;
}

/// With $USB_FLOOD, the first stick gives more than its module can hold, once.
int rtlsdr_read_async(Device* device, void (*take)(std::uint8_t*, unsigned, void*), void* context,
                      unsigned /*transfers*/, unsigned size)
{
    std::vector<std::uint8_t> bytes(size);
    std::minstd_rand noise(device->index + 1);
    const std::int64_t first = device->now();
    bool floods = std::getenv("USB_FLOOD") != nullptr && device->index == 0;
    device->streaming = true;
    for (std::int64_t next = first; device->streaming; next += size / 2) {
        device->wait_for(next + size / 2);
        for (unsigned n = 0; n < size; ++n) {
            bytes[n] = std::clamp(127 + air(2 * next + n) + static_cast<int>(noise() % 3), 0, 255);
        }
        take(bytes.data(), size, context);
        if (floods && next > first + device->rate / 2) {
            floods = false;
            for (int again = 0; again < 4000; ++again) {
                take(bytes.data(), size, context);
            }
        }
    }
    return 0;
}

} // extern "C"
