#include "ethernet.h"

#include "board.h"

#include <string.h>

#define LAN9118(offset) BOARD_REGISTER(0x40200000 + (offset))
#define RX_DATA LAN9118(0x00)
#define TX_DATA LAN9118(0x20)
#define RX_STATUS LAN9118(0x40)
#define TX_STATUS LAN9118(0x48)
#define IRQ_CFG LAN9118(0x54)
#define INT_STS LAN9118(0x58)
#define INT_EN LAN9118(0x5C)
#define TX_CFG LAN9118(0x70)
#define RX_FIFO_INF LAN9118(0x7C)
#define MAC_CSR_CMD LAN9118(0xA4)
#define MAC_CSR_DATA LAN9118(0xA8)

#define CSR_BUSY (1U << 31)
#define CSR_READ (1U << 30)

enum {
    MAC_CONTROL = 1,
    MAC_ADDRESS_HIGH = 2,
    MAC_ADDRESS_LOW = 3,
    MAC_RECEIVE = 1 << 2,
    MAC_TRANSMIT = 1 << 3,
    TX_ON = 1 << 1,
    TX_WHOLE_FRAME = 3 << 12,
    IRQ_ACTIVE_HIGH = 0x111,
    INT_RECEIVED = 1 << 3,
    WORD_SIZE = 4,
    CHECKSUM_SIZE = 4,
    MIN_FRAME = 60
};

static void run_mac_command(uint32_t command) {
    MAC_CSR_CMD = CSR_BUSY | command;
    while (MAC_CSR_CMD & CSR_BUSY)
        continue;
}

static uint32_t read_mac_register(uint32_t index) {
    run_mac_command(CSR_READ | index);
    return MAC_CSR_DATA;
}

static void acknowledge(void) {
    INT_STS = INT_RECEIVED;
}

void ethernet_start(uint8_t address[ETHERNET_ADDRESS_SIZE]) {
    uint32_t words[] = {read_mac_register(MAC_ADDRESS_LOW), read_mac_register(MAC_ADDRESS_HIGH)};
    memcpy(address, words, ETHERNET_ADDRESS_SIZE);
    IRQ_CFG = IRQ_ACTIVE_HIGH;
    INT_EN = INT_RECEIVED;
    TX_CFG = TX_ON;
    MAC_CSR_DATA = MAC_RECEIVE | MAC_TRANSMIT;
    run_mac_command(MAC_CONTROL);
    board_attach(BOARD_IRQ_ETHERNET, acknowledge);
}

/* How many bytes of the word at `offset` lie within `size`. */
static size_t bytes_in_word(size_t offset, size_t size) {
    if (offset >= size)
        return 0;
    return size - offset < WORD_SIZE ? size - offset : WORD_SIZE;
}

void ethernet_send(const void *frame, size_t size) {
    size_t padded = size < MIN_FRAME ? MIN_FRAME : size;
    TX_DATA = TX_WHOLE_FRAME | padded;
    TX_DATA = padded;
    for (size_t offset = 0; offset < padded; offset += WORD_SIZE) {
        uint32_t word = 0;
        if (offset < size)
            memcpy(&word, (const uint8_t *)frame + offset, bytes_in_word(offset, size));
        TX_DATA = word;
    }
    (void)TX_STATUS;
}

size_t ethernet_receive(uint8_t frame[ETHERNET_MAX_FRAME]) {
    while ((RX_FIFO_INF >> 16) & 0xFF) {
        size_t stored = (RX_STATUS >> 16) & 0x3FFF;
        size_t size = stored - CHECKSUM_SIZE <= ETHERNET_MAX_FRAME ? stored - CHECKSUM_SIZE : 0;
        for (size_t offset = 0; offset < stored; offset += WORD_SIZE) {
            uint32_t word = RX_DATA;
            if (offset < size)
                memcpy(frame + offset, &word, bytes_in_word(offset, size));
        }
        if (size > 0)
            return size;
    }
    return 0;
}
