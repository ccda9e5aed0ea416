/* Frames inside ns-3's packets.
 *
 * ns-3 writes its own link headers, and trusts those that it reads. So the head of a guest's frame
 * travels in a tag, which takes no room on the medium, and only the rest is the packet. Whatever a
 * device pads or rewrites, the frame comes out as it went in. */
#ifndef ORRERY_NS3_PARCEL_H
#define ORRERY_NS3_PARCEL_H

#include "ledger.h"

#include <ns3/packet.h>
#include <vector>

namespace orrery {

constexpr size_t PARCEL_MAX_HEAD = 20;

/* A packet of `cover`, followed by the frame without its first head_size bytes. Never empty. */
ns3::Ptr<ns3::Packet> pack(const Frame &frame, size_t head_size, span_t cover = {});

/* The frame in a packet, which may have gained headers and trailers since. Its bytes are put in
 * `storage`. False if there is none. */
bool unpack(const ns3::Packet &packet, std::vector<uint8_t> &storage, Frame &frame);

/* The tickets of the frames in a packet: several, if it is an aggregate. */
std::vector<Ticket> tickets_in(const ns3::Packet &packet);

} // namespace orrery

#endif
