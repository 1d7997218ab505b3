;; The inner loop of pricing, four lanes at a time. `relaxPlainly` in kernel.ts is the same in TypeScript.
(module
  ;; The table starts at address 0.
  (import "kernel" "memory" (memory 1))

  ;; The parameters are addresses: of the first edge, of the end of the edges, and of the fares' prices.
  (func (export "relax") (param $edge i32) (param $end i32) (param $prices i32)
    (local $price i32) (local $to i32) (local $from i32) (local $stop i32) (local $lanes v128)
    (loop $edges
      (local.set $price
        (i32.load (i32.add (local.get $prices) (i32.shl (i32.load offset=12 (local.get $edge)) (i32.const 2)))))
      (if (i32.ne (local.get $price) (i32.const 0x3f3f3f3f))
        (then
          (local.set $lanes (i32x4.splat (local.get $price)))
          (local.set $to (i32.shl (i32.load (local.get $edge)) (i32.const 2)))
          (local.set $from (i32.shl (i32.load offset=4 (local.get $edge)) (i32.const 2)))
          (local.set $stop (i32.shl (i32.load offset=8 (local.get $edge)) (i32.const 2)))
          (loop $vectors
            (v128.store (local.get $to)
              (i32x4.min_s (v128.load (local.get $to)) (i32x4.add (v128.load (local.get $from)) (local.get $lanes))))
            (local.set $from (i32.add (local.get $from) (i32.const 16)))
            (br_if $vectors
              (i32.lt_u (local.tee $to (i32.add (local.get $to) (i32.const 16))) (local.get $stop))))))
      (br_if $edges
        (i32.lt_u (local.tee $edge (i32.add (local.get $edge) (i32.const 16))) (local.get $end))))))
