/* The least that the core needs of a port. */
#define ROM
#define rom_u8(address) (*(address))
#define rom_u32(address) (*(address))
