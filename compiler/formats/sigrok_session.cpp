#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>

#include <fmt/core.h>
#include <minizip/unzip.h>

#include "compiler/formats/readers.hpp"
#include "compiler/formats/text_lines.hpp"
#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic::formats {
namespace {

class ZipArchive {
 public:
  explicit ZipArchive(const InputFile& file)
      : name_(file.name), zip_(unzOpen64(file.path.c_str()), unzClose) {
    if (!zip_) fail("its ZIP archive is damaged");
    for (int status = unzGoToFirstFile(zip_.get()); status == UNZ_OK; status = unzGoToNextFile(zip_.get())) {
      std::array<char, 256> name{};
      unzGetCurrentFileInfo64(zip_.get(), nullptr, name.data(), name.size() - 1, nullptr, 0, nullptr, 0);
      unzGetFilePos64(zip_.get(), &members_[name.data()]);
      if (members_.size() > limits::zip_members) fail("its ZIP archive has too many files");
    }
  }

  bool has(const std::string& member) const { return members_.contains(member); }

  void read(const std::string& member, const std::function<void(std::string_view)>& take) {
    if (unzGoToFilePos64(zip_.get(), &members_.at(member)) != UNZ_OK ||
        unzOpenCurrentFile(zip_.get()) != UNZ_OK)
      fail("its ZIP archive is damaged");
    std::vector<char> buffer(limits::capture_read_bytes);
    while (const int count =
               unzReadCurrentFile(zip_.get(), buffer.data(), static_cast<unsigned>(buffer.size()))) {
      if (count < 0) fail("its ZIP archive is damaged");
      expanded_ += static_cast<std::uint64_t>(count);
      if (expanded_ > limits::zip_expanded_bytes) fail("it expands to over 16 GB; save a part of it");
      take({buffer.data(), static_cast<std::size_t>(count)});
    }
    if (unzCloseCurrentFile(zip_.get()) != UNZ_OK) fail("its ZIP archive is damaged");
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw UsageError(fmt::format("cannot read {}: {}", name_, cause));
  }

 private:
  std::string name_;
  std::unique_ptr<void, int (*)(unzFile)> zip_;
  std::map<std::string, unz64_file_pos> members_;
  std::uint64_t expanded_ = 0;
};

class SigrokReader : public SampleReader {
 public:
  SigrokReader(const InputFile& file, const TimeOptions& options) : zip_(file) {
    read_metadata();
    const std::optional<double> rate =
        options.sample_rate ? options.sample_rate : parse_measure(keys_["samplerate"], frequency_unit);
    if (!rate || *rate < 1e-3 || *rate > 1e15)
      zip_.fail("it states no sample rate; give it, as in --sample-rate 100MHz");
    period_ = 1 / *rate;
    unit_size_ =
        static_cast<std::size_t>(std::clamp(parse_number(keys_["unitsize"]).value_or(1), 1.0, 1024.0));
    for (std::size_t probe = 1; probe <= 8 * unit_size_; ++probe) add_variable(fmt::format("probe{}", probe));
    for (const auto& [key, name] : keys_) {
      if (key.starts_with("analog")) add_variable(key);
    }
  }

  std::vector<Channel> read(const std::vector<Pick>& picks) override {
    std::vector<Channel> channels(picks.size());
    std::vector<Bit> bits;
    for (std::size_t index = 0; index < picks.size(); ++index) {
      const std::string& code = picks[index].code;
      channels[index].sample_period = period_;
      if (code.starts_with("analog")) {
        read_volts(code.substr(std::strlen("analog")), channels[index]);
      } else {
        bits.push_back({std::stoul(code.substr(std::strlen("probe"))) - 1, &channels[index]});
      }
    }
    if (!bits.empty()) read_bits(bits);
    return channels;
  }

 private:
  struct Bit {
    std::size_t place = 0;
    Channel* channel = nullptr;
    float value = -1;
  };

  void read_metadata() {
    if (!zip_.has("metadata"))
      zip_.fail("it is a ZIP archive, but no sigrok session; export the recording as CSV or VCD");
    std::string text;
    zip_.read("metadata", [&](std::string_view bytes) {
      text += bytes;
      if (text.size() > limits::capture_line_bytes) zip_.fail("its metadata are too long");
    });
    Cells lines;
    split_cells(text, '\n', lines, limits::zip_members);
    for (const std::string_view line : lines) {
      if (const std::size_t equals = line.find('='); equals != line.npos)
        keys_.emplace(trimmed(line.substr(0, equals)), trimmed(line.substr(equals + 1)));
    }
  }

  void add_variable(const std::string& key) {
    if (const auto name = keys_.find(key); name != keys_.end())
      variables.push_back({.name = name->second, .code = key, .may_be_volts = key.starts_with("analog")});
  }

  // Hands over whole samples, from the file of that name or from its numbered chunks.
  void read_chunks(const std::string& stem, std::size_t size,
                   const std::function<void(std::string_view)>& take) {
    std::string pending;
    const auto take_whole = [&](std::string_view bytes) {
      pending += bytes;
      const std::size_t whole = pending.size() / size * size;
      take(std::string_view(pending).substr(0, whole));
      pending.erase(0, whole);
    };
    if (zip_.has(stem)) zip_.read(stem, take_whole);
    for (int chunk = 1; zip_.has(fmt::format("{}-{}", stem, chunk)); ++chunk)
      zip_.read(fmt::format("{}-{}", stem, chunk), take_whole);
  }

  void read_volts(const std::string& number, Channel& channel) {
    channel.is_volts = true;
    double count = 0;
    read_chunks("analog-1-" + number, sizeof(float), [&](std::string_view bytes) {
      for (std::size_t at = 0; at < bytes.size(); at += sizeof(float), ++count) {
        float volts = 0;
        std::memcpy(&volts, &bytes[at], sizeof(float));
        if (std::abs(volts) < limits::capture_volts) channel.add({count * period_, volts});
      }
    });
  }

  void read_bits(std::vector<Bit>& bits) {
    double count = 0;
    const auto take_sample = [&](const char* sample, double index) {
      for (Bit& bit : bits) {
        const auto value =
            static_cast<float>(static_cast<unsigned char>(sample[bit.place / 8]) >> bit.place % 8 & 1U);
        if (value != std::exchange(bit.value, value)) bit.channel->add({index * period_, value});
      }
    };
    read_chunks(keys_["capturefile"], unit_size_, [&](std::string_view bytes) {
      // Most samples are like the one before.
      for (std::size_t at = 0; at < bytes.size();) {
        const std::size_t sample = at / unit_size_;
        take_sample(&bytes[at], count + static_cast<double>(sample));
        const std::string_view rest = bytes.substr(at + unit_size_);
        const auto alike = static_cast<std::size_t>(
            std::mismatch(rest.begin(), rest.end(), &bytes[at]).first - rest.begin());
        at += (alike / unit_size_ + 1) * unit_size_;
      }
      const std::size_t samples = bytes.size() / unit_size_;
      count += static_cast<double>(samples);
    });
    for (const Bit& bit : bits) {
      if (count > 0) bit.channel->add({count * period_, bit.value});
    }
  }

  ZipArchive zip_;
  std::map<std::string, std::string> keys_;
  double period_ = 0;
  std::size_t unit_size_ = 1;
};

}  // namespace

std::unique_ptr<SampleReader> open_sigrok_session(InputFile& file, const TimeOptions& options) {
  return std::make_unique<SigrokReader>(file, options);
}

}  // namespace phic::formats
