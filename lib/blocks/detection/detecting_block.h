// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/detection/listed.h"
#include "blocks/detection/observations.h"

namespace gr::coop {

template <class Interface>
class DetectorBlock : public Interface, public JoinBlock
{
public:
    DetectorBlock(const std::string& name, const std::string& detector, int inputs, int list_size)
        : gr::block(name, complex_ports(inputs), ports<float>()), detector_(detector, list_size)
    {
    }

protected:
    void want_list_size(int list_size) { detector_.set_list_size(list_size); }

private:
    bool joins_radios() const override { return true; }

    void process(std::span<const std::optional<Burst>> bursts) override
    {
        const air::BurstInfo info = observations_.gather(bursts);
        const air::Format& format = info.header.format;
        air::TiledDetector& detector = detector_.current();
        detector.load(format, observations_.whitened());
        detector.detect(reserve<float>(0, format.codewords() * format.coded_bits()));
        label(0, info);
    }

    Observations observations_;
    Listed<air::TiledDetector> detector_;
};

} // namespace gr::coop
