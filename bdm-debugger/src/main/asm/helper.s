| The flash helper: programs, sums and packs flash from the target's own RAM. Run ./build after a change.
|
| The host loads, one after the other: the core, one overlay, the watchdog service (which it generates), a request and
| the request's payload. All code is position-independent.
|
| There is no stack. The host makes SSP odd, so that any exception is a double bus fault and ends in BDM: the vectors
| are in the flash, which may be blank or busy.
|
| A request is twelve longs:
|   0  the number of longs from the core's start to the payload's end, less one
|   4  whatever makes those longs add up to zero
|   8  a ticket
|  12  d2-d6, a0, a2, a3 and a6 for the routine; a6 is the routine's address
| A routine also gets a1 = payload, a4 = where to return, a5 = the service. It returns DONE or FAILED in d0, and after
| FAILED the address in a0. The host sees d0 + ticket, or zero for a request that was damaged and not run.

        .equ    DONE, 1
        .equ    FAILED, 2

| Feeds the watchdogs. Changes d7, a6 and the flags.
        .macro  service
        lea     .Lserved\@(pc),a6
        jmp     (a5)
.Lserved\@:
        .endm

        .macro  return  status
        moveq   #\status,d0
        jmp     (a4)
        .endm

| Waits at least 8 clocks for each count (CPU32RM 8.3.11: a taken DBcc is 10, with a tail of -2). Changes d1.
        .macro  delay   count
        move.w  \count,d1
.Lwait\@:
        dbra    d1,.Lwait\@
        .endm

| Sets to FF each byte of d6 whose byte in d1 is zero.
        .macro  mark_zero_lanes s
        tst.b   d1
        bne.s   .Lodd\@
        st      d6
.Lodd\@:
        .ifc    \s,w
        cmp.w   #0xFF,d1
        bhi.s   .Leven\@
        or.w    #0xFF00,d6
.Leven\@:
        .endif
        .endm

| Sends a 28F command to the chips that d6 does not mask. The others get FF: twice over, that is a harmless reset.
        .macro  masked  s, value
        move.\s \value,d1
        or.\s   d6,d1
        move.\s d1,(a0)
        .endm

| ---- Directory: for each entry of HelperProgram.Routine, its overlay's start and end, and its own start ----

        .macro  entry   overlay, routine
        .word   \overlay - file, \overlay\()_end - file, \routine - file
        .endm

        .text
file:   entry   core, commands_b
        entry   core, commands_w
        entry   checksum, checksum
        entry   checksum, checksum
        entry   jedec_b, jedec_program_b
        entry   jedec_w, jedec_program_w
        entry   intel_b, intel_program_b
        entry   intel_w, intel_program_w
        entry   page_b, page_b
        entry   page_w, page_w
        entry   pulse_b, pulse_program_b
        entry   pulse_w, pulse_program_w
        entry   pulse_b, pulse_erase_b
        entry   pulse_w, pulse_erase_w
        entry   pack, pack
        entry   pack, pack
        entry   sums, sums
        entry   sums, sums

| ---- Core ----

core:
request_at:
        .long   0                       | filled in by the host
service_at:
        .long   0                       | likewise
stop:   bgnd
start:  move.l  request_at(pc),a1
        lea     core(pc),a0
        move.l  (a1),d1
        moveq   #0,d0
1:      add.l   (a0)+,d0
        dbra    d1,1b
        tst.l   d0
        beq.s   2f
        moveq   #0,d0
        bra.s   stop
2:      lea     12(a1),a1
        movem.l (a1)+,d2-d6/a0/a2/a3/a6
        lea     finish(pc),a4
        move.l  service_at(pc),a5
        jmp     (a6)
finish: move.l  request_at(pc),a1
        add.l   8(a1),d0
        bra.s   stop

| Makes d2 + 1 writes with no pause between them. The payload is an address and a word for each.
        .macro  commands s
commands_\s:
        move.l  (a1)+,a0
        move.w  (a1)+,d0
        move.\s d0,(a0)
        dbra    d2,commands_\s
        return  DONE
        .endm

        commands b
        commands w

core_end:

| ---- The CRC-32 of zip ----

| Takes d5 times 16 bytes at \from into the CRC in d0, a nibble at a time. Changes d1 and d5-d7.
        .macro  crc     from
        bra.s   .Ltest\@
.Lgroup\@:
        service
        lea     nibbles(pc),a6
        moveq   #15,d7
.Lbyte\@:
        move.b  (\from)+,d1
        eor.b   d1,d0
        .rept   2
        moveq   #15,d1
        and.b   d0,d1
        lsr.l   #4,d0
        move.l  (0,a6,d1.w*4),d6
        eor.l   d6,d0
        .endr
        dbra    d7,.Lbyte\@
.Ltest\@:
        subq.l  #1,d5
        bcc.s   .Lgroup\@
        .endm

| A table look-up for each byte would take longer than the link needs to read it. But the CRC's polynomial divides
| x^300 + x^155 + x^117 + x^89 + 1, and so its 32nd power: the CRC stays the same when a long is cleared and XORed into
| those 145, 183, 211 and 300 longs on. A ring of 300 longs at a1 gathers those XORs, and only its last round needs
| the table. This folds \count longs from place \at of the ring; a stretch ends wherever a pointer wraps.
        .equ    RING, 300
        .macro  fold    at, count
        service
        lea     4*((\at+145)%RING-\at)(a1),a2
        lea     4*((\at+183)%RING-\at)(a1),a3
        lea     4*((\at+211)%RING-\at)(a1),a6
        move.w  #\count-1,d6
.Lfold\@:
        move.l  (a0)+,d0
        move.l  (a1),d1
        eor.l   d1,d0
        move.l  d0,(a1)+
        eor.l   d0,(a2)+
        eor.l   d0,(a3)+
        eor.l   d0,(a6)+
        dbra    d6,.Lfold\@
        .endm

| Stores at a2 the CRCs of d2 + 1 sectors from a0. Each is d3 times 16 bytes, and then d4 rounds of the ring at a1,
| which has one more long after it.
checksum:
        move.l  d3,d5
        moveq   #-1,d0
        crc     a0
        move.l  d4,d5
        beq.w   5f
        move.l  a2,(RING*4,a1)
        rol.w   #8,d0                   | the CRC so far goes into the next four bytes, low byte first
        swap    d0
        rol.w   #8,d0
        move.l  d0,(a1)+
        move.w  #RING-2,d6
1:      clr.l   (a1)+
        dbra    d6,1b
2:      lea     -RING*4(a1),a1
        subq.l  #1,d5
        beq.w   3f
        fold    0, 89
        fold    89, 28
        fold    117, 38
        fold    155, 145
        bra.w   2b
3:      move.l  a1,a3
        move.w  #RING-1,d6
1:      move.l  (a0)+,d0
        eor.l   d0,(a3)+
        dbra    d6,1b
        move.l  (a3),a2
        move.l  a1,a3
        moveq   #RING/4,d5
        moveq   #0,d0
        crc     a3
5:      not.l   d0
        move.l  d0,(a2)+
        dbra    d2,checksum
        return  DONE
nibbles:
        .irp    n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15
        .set    remainder, \n
        .rept   4
        .set    remainder, (remainder >> 1) ^ ((remainder & 1) * 0xEDB88320)
        .endr
        .long   remainder
        .endr
checksum_end:

| ---- Running sums, which check a dump in a third of the CRC's time. See RunningSums. ----

| Takes a word into the sums in d0, d4 and d7.
        .macro  sum     third
        move.w  (a0)+,d1
        add.l   d1,d0
        add.l   d0,d4
        \third\().l d4,d7
        .endm

| Stores at a1 three longs for each of d2 + 1 blocks from a0. A block is d3 + 1 times 16 words.
sums:   moveq   #0,d0
        moveq   #0,d1
        moveq   #0,d4
        sub.l   a2,a2
        move.w  d3,d5
        lsr.w   #4,d5
        moveq   #15,d6
        and.w   d3,d6
1:      service
        move.l  a2,d7
2:      .rept   15
        sum     add
        .endr
        sum     eor
        rol.l   #1,d7
        dbra    d6,2b
        move.l  d7,a2
        moveq   #15,d6
        dbra    d5,1b
        move.l  d0,(a1)+
        move.l  d4,(a1)+
        move.l  a2,(a1)+
        dbra    d2,sums
        return  DONE
sums_end:

| ---- Packing, for a pod that is slower than the CPU. PackedReader undoes it. ----

| Packs the words from a0, at most 64K, until a group of eight flags ends at or after d5. A table at a1 holds, for each
| hash of a word, where one was last seen. The host keeps the same table, so a match is named by its hash:
|   0 and a word     that word
|   1 and a hash     the word at that place; each further 1 is the next word there, and a 0 ends the match
| The chunk after the table holds its number, a long that makes its sum zero, and words upwards; flags and hashes go
| downwards from its end. The routine stops at its own BGND with each chunk, and a bare GO makes the next.
        .equ    TABLE, 512
        .equ    CHUNK, 1024
        .equ    GROUP, 17               | the most bytes of eight flags and their words
        .equ    TICKET, -40             | from the payload
pack:   move.l  a0,a2
        move.l  a1,a4
        move.w  #TABLE/4+1,d1
1:      clr.l   (a4)+
        dbra    d1,1b
        lea     TABLE+CHUNK-1(a1),a6
        move.l  a6,d6                   | where the flags in d3 will go
        moveq   #0,d2
        moveq   #0,d3
        moveq   #7,d4
        move.w  (a0)+,d0
        bra.s   .Lliteral
.Lmatch:
        move.b  d1,-(a6)
.Lone:  bset    d4,d3
        dbra    d4,.Lfollow
        bra.s   .Lflags
.Lfollow:
        cmpm.w  (a3)+,(a0)+
        beq.s   .Lone
        subq.l  #2,a0
        dbra    d4,.Lfresh
        bra.s   .Lunmatched
.Lfresh:
        move.l  a0,d7
        sub.l   a2,d7
        move.w  (a0)+,d0
        move.w  d0,d1
        ror.w   #5,d1
        add.b   d0,d1
        and.w   #0xFF,d1
        lea     (0,a1,d1.w*2),a3
        move.w  (a3),d2
        move.w  d7,(a3)
        lea     (0,a2,d2.l),a3
        cmp.w   (a3)+,d0
        beq.s   .Lmatch
.Lliteral:
        move.w  d0,(a4)+
        dbra    d4,.Lfresh
.Lunmatched:
        sub.l   a3,a3
.Lflags:
        exg     d6,a6
        move.b  d3,(a6)
        service
        move.l  d6,a6
        cmp.l   d5,a0
        bcc.s   2f
        sub.l   a4,d6
        cmp.w   #GROUP,d6
        bcc.s   4f
2:      lea     TABLE(a1),a6
        addq.l  #1,(a6)
        lea     4(a6),a4
        move.l  (a4),d0
        move.w  #CHUNK/4-1,d1
3:      sub.l   (a6)+,d0
        dbra    d1,3b
        move.l  d0,(a4)+
        moveq   #DONE,d0
        add.l   TICKET(a1),d0
        bgnd
4:      subq.l  #1,a6
        move.l  a6,d6
        moveq   #0,d3
        moveq   #7,d4
        move.l  a3,d1
        bne.s   .Lfollow
        bra.s   .Lfresh
pack_end:

| ---- Programming, each for bytes (one x8 chip) and for words (a pair, or x16) ----

| Starts an overlay, and unpacks the payload in place for the routine that follows. See PackedPayload for the format.
| A match from before the payload's start is taken from the flash before a0.
        .macro  unpack
        move.l  a1,a2
        movem.w (a2)+,d2-d4
        lea     (0,a1,d4.w),a3
        lea     (2,a2,d2.w*2),a2
1:      move.w  -(a2),-(a3)
        dbra    d2,1b
        move.l  a1,a2
        add.l   a1,d3
2:      service
        move.w  (a3)+,d0
        moveq   #15,d1
3:      add.w   d0,d0
        bcs.s   4f
        move.w  (a3)+,(a2)+
        bra.s   6f
4:      move.w  (a3)+,d2
        moveq   #15,d4
        and.w   d2,d4
        lsr.w   #4,d2
        not.w   d2
        lea     (0,a2,d2.w*2),a6
        cmp.l   a1,a6
        bpl.s   7f
        sub.l   a1,a6
        add.l   a0,a6
7:      move.w  (a6)+,(a2)+
5:      move.w  (a6)+,(a2)+
        dbra    d4,5b
6:      cmp.l   d3,a2
        dbcc    d1,3b
        bcs.s   2b
        movem.l -36(a1),d2-d6/a0/a2/a3
        .endm

| AMD and SST. Programs d2 + 1 units at a0 and skips those that are all ones, which the first is not. a2 and a3 are
| the unlock addresses, d3 and d4 their data, d6 the command, d5 the most polls. A busy chip inverts DQ7, so its status
| never equals the data. All other work is done while the chip is busy: the next unit waits in d7, its address in a6.
        .macro  jedec   s, bytes
jedec_\s:
        unpack
jedec_program_\s:
        move.l  a0,a6
        move.\s (a1)+,d7
        bra.s   3f
1:      addq.l  #\bytes,a6
        move.\s (a1)+,d7
        cmp.\s  #-1,d7
        beq.s   4f
2:      cmp.\s  (a0),d0
        dbeq    d1,2b
        bne.s   6f
3:      move.\s d3,(a2)
        move.\s d4,(a3)
        move.\s d6,(a2)
        move.\s d7,(a6)
        move.l  a6,a0
        move.\s d7,d0
        service
        move.l  a0,a6
        move.w  d5,d1
4:      dbra    d2,1b
5:      cmp.\s  (a0),d0
        dbeq    d1,5b
        bne.s   6f
        return  DONE
6:      return  FAILED
jedec_\s\()_end:
        .endm

| Intel boot block. Programs likewise, with d3 the ready bits, d4 the error bits, d6 the command, d5 the most polls.
| After a failure the chip is left showing its status.
        .macro  intel   s, bytes
intel_\s:
        unpack
intel_program_\s:
        move.\s (a1)+,d0
        cmp.\s  #-1,d0
        beq.s   2f
        move.\s d6,(a0)
        move.\s d0,(a0)
        service
        move.w  d5,d1
1:      move.\s (a0),d0
        not.\s  d0
        and.\s  d3,d0
        dbeq    d1,1b
        bne.s   3f
        move.\s (a0),d0
        and.\s  d4,d0
        bne.s   3f
2:      addq.l  #\bytes,a0
        dbra    d2,intel_program_\s
        move.\s #-1,-\bytes(a0)
        return  DONE
3:      return  FAILED
intel_\s\()_end:
        .endm

| Atmel. Writes d2 + 1 pages of d3 + 1 units. d4 is the delay until the load has surely ended, d5 the most polls.
| Nothing may come between the writes of a page, so the watchdogs wait.
        .macro  page    s, bytes, aa, x55, xa0
page_\s:
        move.w  d3,d1
        move.\s #\aa,(a2)
        move.\s #\x55,(a3)
        move.\s #\xa0,(a2)
1:      move.\s (a1)+,(a0)+
        dbra    d1,1b
        delay   d4
        move.\s -\bytes(a1),d0
        move.l  d5,d6
2:      service
        cmp.\s  -\bytes(a0),d0
        beq.s   3f
        subq.l  #1,d6
        bne.s   2b
        subq.l  #\bytes,a0
        return  FAILED
3:      dbra    d2,page_\s
        return  DONE
page_\s\()_end:
        .endm

| 28F, with pulses timed here. d6 has FF for each chip that is done, which gets no further pulse.
        .macro  pulse   s, bytes, program, verify, erase, erase_verify
| Programs d2 + 1 units. d3 is the pulse, d4 the recovery, a2 the most pulses, d5 the payload's step (0 to fill).
pulse_\s:
        unpack
pulse_program_\s:
        move.\s (a1),d0
        add.w   d5,a1
        move.l  a2,a3
        moveq   #0,d6
        move.\s d0,d1
        not.\s  d1
        service
1:      mark_zero_lanes \s
        cmp.\s  #-1,d6
        beq.s   2f
        move.l  a3,d1
        beq.s   9f
        subq.l  #1,a3
        masked  \s, #\program
        masked  \s, d0
        delay   d3
        move.\s d6,d1
        not.\s  d1
        and.\s  #\verify,d1
        move.\s d1,(a0)
        delay   d4
        move.\s (a0),d1
        eor.\s  d0,d1
        bra.s   1b
2:      addq.l  #\bytes,a0
        dbra    d2,pulse_program_\s
8:      move.\s #0,-\bytes(a0)
        delay   d4
        return  DONE
9:      return  FAILED

| Erases zeroed chips of d2 units. d3 is a tenth of the pulse, d4 the recovery, a2 the most pulses.
pulse_erase_\s:
        moveq   #0,d6
1:      move.l  a2,d1
        beq.s   9b
        subq.l  #1,a2
        masked  \s, #\erase
        move.\s d1,(a0)
        moveq   #9,d5
2:      delay   d3
        service
        dbra    d5,2b
3:      move.\s #\erase_verify,(a0)
        service
        delay   d4
        move.\s (a0),d1
        not.\s  d1
        bne.s   4f
        addq.l  #\bytes,a0
        subq.l  #1,d2
        bne.s   3b
        bra.s   8b
4:      moveq   #0,d6
        mark_zero_lanes \s
        bra.s   1b
pulse_\s\()_end:
        .endm

        jedec   b, 1
        jedec   w, 2
        intel   b, 1
        intel   w, 2
        page    b, 1, 0xAA, 0x55, 0xA0
        page    w, 2, 0xAAAA, 0x5555, 0xA0A0
        pulse   b, 1, 0x40, 0xC0, 0x20, 0xA0
        pulse   w, 2, 0x4040, 0xC0C0, 0x2020, 0xA0A0
