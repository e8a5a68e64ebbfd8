# The iCEBreaker. docs/fpga.md explains these keys.
device: up5k
package: sg48
clock-mhz: 12
pads: 24
