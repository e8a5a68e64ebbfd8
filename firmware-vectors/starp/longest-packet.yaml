# yaml-language-server: $schema=../../protocols/vector.schema.json
name: 64 words at a flit a cycle, and back with a count of 0
description: >-
  At a flit a cycle (7.5.2), 130 flits make two hops in 3(2 + 1) + 130 - 1 = 138 cycles. The receiver returns
  them with a count of 0, which gives the 128 Data flits of section 7.6.2.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send:
      from: [0, 1]
      to: [2, 1]
      data: &words [
        0xb000a000, 0xb001a001, 0xb002a002, 0xb003a003, 0xb004a004, 0xb005a005, 0xb006a006, 0xb007a007,
        0xb008a008, 0xb009a009, 0xb00aa00a, 0xb00ba00b, 0xb00ca00c, 0xb00da00d, 0xb00ea00e, 0xb00fa00f,
        0xb010a010, 0xb011a011, 0xb012a012, 0xb013a013, 0xb014a014, 0xb015a015, 0xb016a016, 0xb017a017,
        0xb018a018, 0xb019a019, 0xb01aa01a, 0xb01ba01b, 0xb01ca01c, 0xb01da01d, 0xb01ea01e, 0xb01fa01f,
        0xb020a020, 0xb021a021, 0xb022a022, 0xb023a023, 0xb024a024, 0xb025a025, 0xb026a026, 0xb027a027,
        0xb028a028, 0xb029a029, 0xb02aa02a, 0xb02ba02b, 0xb02ca02c, 0xb02da02d, 0xb02ea02e, 0xb02fa02f,
        0xb030a030, 0xb031a031, 0xb032a032, 0xb033a033, 0xb034a034, 0xb035a035, 0xb036a036, 0xb037a037,
        0xb038a038, 0xb039a039, 0xb03aa03a, 0xb03ba03b, 0xb03ca03c, 0xb03da03d, 0xb03ea03e, 0xb03fa03f,
      ]
  - run: idle
  - expect: { node: [2, 1], latency: 138 }

  - program:
      node: [2, 1]
      text: |
        LSRI 2 00
        LSRI 3 01  // a count of 0, from 0x400
        LSRI 0 10  // to (0,1), by x-
        LSRI 1 80
  - run: idle
  - expect: { node: [0, 1], received: [*words] }
  - expect: { node: [0, 1], address: 0x800, words: *words }
