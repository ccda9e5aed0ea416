#include "parcel.h"

#include <algorithm>

using namespace ns3;

namespace orrery {
namespace {

/* A tag on bytes, which unlike a tag on a packet survives fragmentation and aggregation. */
struct Label : Tag {
    struct {
        Ticket ticket;
        uint32_t frame_size;
        uint8_t head_size;
        uint8_t cover_size;
        uint8_t head[PARCEL_MAX_HEAD];
    } content = {};

    static TypeId GetTypeId() {
        static TypeId type = TypeId("orrery::Label").SetParent<Tag>();
        return type;
    }
    TypeId GetInstanceTypeId() const override {
        return GetTypeId();
    }
    uint32_t GetSerializedSize() const override {
        return sizeof content;
    }
    void Serialize(TagBuffer buffer) const override {
        buffer.Write(reinterpret_cast<const uint8_t *>(&content), sizeof content);
    }
    void Deserialize(TagBuffer buffer) override {
        buffer.Read(reinterpret_cast<uint8_t *>(&content), sizeof content);
    }
    void Print(std::ostream &stream) const override {
        stream << "packet " << content.ticket.number;
    }
};

} // namespace

Ptr<Packet> pack(const Frame &frame, size_t head_size, span_t cover) {
    head_size = std::min(head_size, frame.bytes.size);
    Label label;
    label.content.ticket = frame.ticket;
    label.content.frame_size = static_cast<uint32_t>(frame.bytes.size);
    label.content.head_size = static_cast<uint8_t>(head_size);
    label.content.cover_size = static_cast<uint8_t>(cover.size);
    std::copy_n(frame.bytes.data, head_size, label.content.head);

    span_t rest = span_slice(frame.bytes, head_size, frame.bytes.size);
    Ptr<Packet> packet;
    if (cover.size > 0) {
        packet = Create<Packet>(cover.data, cover.size);
        packet->AddAtEnd(Create<Packet>(rest.data, rest.size));
    } else { /* a tag needs a byte to be on */
        packet = rest.size > 0 ? Create<Packet>(rest.data, rest.size) : Create<Packet>(1);
    }
    packet->AddByteTag(label);
    return packet;
}

bool unpack(const Packet &packet, std::vector<uint8_t> &storage, Frame &frame) {
    Label label;
    size_t start = SIZE_MAX; /* reassembly leaves a tag on each fragment's bytes */
    for (ByteTagIterator tags = packet.GetByteTagIterator(); tags.HasNext();) {
        ByteTagIterator::Item item = tags.Next();
        if (item.GetTypeId() == Label::GetTypeId() && item.GetStart() < start) {
            start = item.GetStart();
            item.GetTag(label);
        }
    }
    const auto &content = label.content;
    size_t rest_size = content.frame_size - content.head_size;
    if (start == SIZE_MAX || start + content.cover_size + rest_size > packet.GetSize())
        return false;

    size_t rest_at = PARCEL_MAX_HEAD + start + content.cover_size;
    storage.resize(rest_at + rest_size);
    packet.CopyData(storage.data() + PARCEL_MAX_HEAD, storage.size() - PARCEL_MAX_HEAD);
    uint8_t *first = storage.data() + rest_at - content.head_size;
    std::copy_n(content.head, content.head_size, first);
    frame = {{first, content.frame_size}, content.ticket};
    return true;
}

std::vector<Ticket> tickets_in(const Packet &packet) {
    std::vector<Ticket> tickets;
    for (ByteTagIterator tags = packet.GetByteTagIterator(); tags.HasNext();) {
        ByteTagIterator::Item item = tags.Next();
        if (item.GetTypeId() == Label::GetTypeId()) {
            Label label;
            item.GetTag(label);
            tickets.push_back(label.content.ticket);
        }
    }
    return tickets;
}

} // namespace orrery
