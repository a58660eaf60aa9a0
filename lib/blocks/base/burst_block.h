// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/base/buffered_block.h"
#include "blocks/base/join.h"

namespace gr::coop {

/// Cuts a tagged stream into bursts, however the scheduler delivers it.
class BurstGatherer
{
public:
    /// The next burst, once it is whole. With `borrow`, its bytes may be the input's own.
    /// After a pause of the flowgraph, it passes over what is left of bursts that were cut.
    std::optional<Burst> gather(Input& input, bool borrow);

    /// Gives storage back for later bursts.
    void recycle(Burst& burst);

private:
    Burst partial_;
    std::size_t missing_ = 0; ///< items
    std::size_t gaps_ = 0;    ///< of the input, when it was last read
    std::vector<std::vector<std::byte>> spare_;
};

/// A block that works on whole bursts from one input.
class BurstBlock : public BufferedBlock
{
protected:
    virtual void process(const Burst& burst) = 0;

    /// The air was silent until the mark's time. By default each output says so.
    virtual void pass_silence(const air::BurstInfo& mark);
    /// The input has ended. It may be told so more than once.
    virtual void finish() {}

private:
    Step step(std::span<Input> inputs) final;

    BurstGatherer gatherer_;
};

/// A block that works on the same burst from several inputs, any of which may lack it.
class JoinBlock : public BufferedBlock
{
protected:
    /// At least one input has the burst.
    virtual void process(std::span<const std::optional<Burst>> bursts) = 0;
    /// All inputs were silent until the mark's time. By default the first output says so.
    virtual void pass_silence(const air::BurstInfo& mark) { emit_absent(0, mark); }
    /// Whether the inputs may come straight from radios whose streams start seconds apart.
    virtual bool joins_radios() const { return false; }
    static const Burst& first_of(std::span<const std::optional<Burst>> bursts)
    {
        return **std::find_if(bursts.begin(), bursts.end(),
                              [](const auto& burst) { return burst.has_value(); });
    }

private:
    Step step(std::span<Input> inputs) final;
    bool wants(std::size_t port) const final { return !join_ || join_->has_room(port); }
    void begin_again() final { join_.reset(); }

    std::vector<BurstGatherer> gatherers_;
    std::vector<std::optional<Burst>> bursts_;
    std::unique_ptr<Join> join_;
    std::vector<std::optional<double>> origins_; ///< each input's first time
    bool by_time_ = false;                       ///< The bursts have no numbers.
};

/// A block with one input and one output. `Stage` has the types In and Out, and the methods
///   std::size_t output_size(const air::Format&)
///   void operator()(air::BurstInfo&, std::span<const In>, std::span<Out>)
template <class Interface, class Stage>
class StageBlock : public Interface, public BurstBlock
{
public:
    explicit StageBlock(const std::string& name)
        : gr::block(name, ports<typename Stage::In>(), ports<typename Stage::Out>())
    {
    }

private:
    void process(const Burst& burst) override
    {
        air::BurstInfo info = burst.info;
        stage_(info, burst.items<typename Stage::In>(),
               reserve<typename Stage::Out>(0, stage_.output_size(info.header.format)));
        label(0, std::move(info));
    }

    Stage stage_;
};

} // namespace gr::coop
