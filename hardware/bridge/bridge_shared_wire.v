// Wires that a chip drives while its output enable is high, and the bridge otherwise. It is combinational, so that
// the bridge lets go as soon as it can: both drive for the FPGA's pin-to-pin delay after the enable rises.
module bridge_shared_wire #(
    parameter integer WIDTH = 1
) (
    inout  wire [WIDTH-1:0] wire_io,
    input  wire             chip_drives_i,
    input  wire [WIDTH-1:0] to_chip_i,
    // 0 while the chip does not drive.
    output wire [WIDTH-1:0] from_chip_o
);
  assign wire_io = chip_drives_i ? {WIDTH{1'bz}} : to_chip_i;
  assign from_chip_o = chip_drives_i ? wire_io : {WIDTH{1'b0}};
endmodule
