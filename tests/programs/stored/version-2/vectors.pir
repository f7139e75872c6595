version 2

global i64[70] @a
global f64[70] @r
global i8[70] @s

public function i32 @_main() {
entry:
    %n = runtime read_i64()
    %1 = gt i64 %n, 0
    branch %1, b1, b15
b1:
    %2 = gt i64 %n, 1
    branch %2, b2, b13
b2:
    %3 = ge i64 %n, 4
    branch %3, b3, b13
b3:
    %4 = le i64 %n, 2147483647
    branch %4, b4, b13
b4:
    %5 = convert i32 %n
    %6 = splat f64x4 0.5
    %7 = and i32 %5, -16
    branch %7, b5, b7
b5:
    %8 = pack i64x4 0, -3, -6, -9
    %9 = splat i64x4 40
    %10 = add i64x4 %8, %9
    %11 = splat i64x4 -12
    %12 = splat i64x4 -48
    jump b6
b6:
    %13 = phi i32 b5: 0, b6: %29
    %14 = phi i64x4 b5: %10, b6: %30
    %15 = element i64 @a, %13
    store i64x4 %15, %14
    %16 = element f64 @r, %13
    store f64x4 %16, %6
    %17 = add i64x4 %14, %11
    %18 = add i32 %13, 4
    %19 = element i64 @a, %18
    store i64x4 %19, %17
    %20 = element f64 @r, %18
    store f64x4 %20, %6
    %21 = add i64x4 %17, %11
    %22 = add i32 %13, 8
    %23 = element i64 @a, %22
    store i64x4 %23, %21
    %24 = element f64 @r, %22
    store f64x4 %24, %6
    %25 = add i64x4 %21, %11
    %26 = add i32 %13, 12
    %27 = element i64 @a, %26
    store i64x4 %27, %25
    %28 = element f64 @r, %26
    store f64x4 %28, %6
    %29 = add i32 %13, 16
    %30 = add i64x4 %14, %12
    %31 = ne i32 %29, %7
    branch %31, b6, b7
b7:
    %32 = and i32 %5, -4
    %33 = ne i32 %7, %32
    branch %33, b8, b10
b8:
    %34 = convert i64 %7
    %35 = mul i64 %34, 3
    %36 = sub i64 40, %35
    %37 = pack i64x4 0, -3, -6, -9
    %38 = splat i64x4 %36
    %39 = add i64x4 %37, %38
    %40 = splat i64x4 -12
    jump b9
b9:
    %41 = phi i32 b8: %7, b9: %46
    %42 = phi i64x4 b8: %39, b9: %45
    %43 = element i64 @a, %41
    store i64x4 %43, %42
    %44 = element f64 @r, %41
    store f64x4 %44, %6
    %45 = add i64x4 %42, %40
    %46 = add i32 %41, 4
    %47 = ne i32 %46, %32
    branch %47, b9, b10
b10:
    %48 = add i32 %5, -4
    %49 = ne i32 %32, %5
    branch %49, b11, b12
b11:
    %50 = convert i64 %48
    %51 = mul i64 %50, 3
    %52 = sub i64 40, %51
    %53 = pack i64x4 0, -3, -6, -9
    %54 = splat i64x4 %52
    %55 = add i64x4 %53, %54
    %56 = element i64 @a, %48
    store i64x4 %56, %55
    %57 = element f64 @r, %48
    store f64x4 %57, %6
    jump b12
b12:
    %58 = convert i64 %5
    %59 = add i32 %5, -1
    %60 = convert i64 %59
    %61 = add i64 %60, 1
    %62 = lt i64 %61, %n
    branch %62, b13, b15
b13:
    %i = phi i64 b1: 0, b2: 0, b3: 0, b12: %58
    %63 = mul i64 %i, 3
    jump b14
b14:
    %i.2 = phi i64 b13: %i, b14: %i.3
    %64 = phi i64 b13: %63, b14: %69
    %65 = sub i64 40, %64
    %66 = element i64 @a, %i.2
    store i64 %66, %65
    %67 = element f64 @r, %i.2
    store f64 %67, 0.5
    %i.3 = add i64 %i.2, 1
    %68 = lt i64 %i.3, %n
    %69 = add i64 %64, 3
    branch %68, b14, b15
b15:
    branch %1, b16, b30
b16:
    %70 = gt i64 %n, 1
    branch %70, b17, b28
b17:
    %71 = ge i64 %n, 32
    branch %71, b18, b28
b18:
    %72 = le i64 %n, 2147483647
    branch %72, b19, b28
b19:
    %73 = convert i32 %n
    %74 = and i32 %73, -128
    branch %74, b20, b22
b20:
    %75 = pack i8x32 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31
    %76 = splat i8x32 90
    %77 = add i8x32 %75, %76
    %78 = splat i8x32 32
    %79 = splat i8x32 -128
    jump b21
b21:
    %80 = phi i32 b20: 0, b21: %92
    %81 = phi i8x32 b20: %77, b21: %93
    %82 = element i8 @s, %80
    store i8x32 %82, %81
    %83 = add i8x32 %81, %78
    %84 = add i32 %80, 32
    %85 = element i8 @s, %84
    store i8x32 %85, %83
    %86 = add i8x32 %83, %78
    %87 = add i32 %80, 64
    %88 = element i8 @s, %87
    store i8x32 %88, %86
    %89 = add i8x32 %86, %78
    %90 = add i32 %80, 96
    %91 = element i8 @s, %90
    store i8x32 %91, %89
    %92 = add i32 %80, 128
    %93 = add i8x32 %81, %79
    %94 = ne i32 %92, %74
    branch %94, b21, b22
b22:
    %95 = and i32 %73, -32
    %96 = ne i32 %74, %95
    branch %96, b23, b25
b23:
    %97 = convert i64 %74
    %98 = add i64 %97, 90
    %99 = pack i8x32 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31
    %100 = convert i8 %98
    %101 = splat i8x32 %100
    %102 = add i8x32 %99, %101
    %103 = splat i8x32 32
    jump b24
b24:
    %104 = phi i32 b23: %74, b24: %108
    %105 = phi i8x32 b23: %102, b24: %107
    %106 = element i8 @s, %104
    store i8x32 %106, %105
    %107 = add i8x32 %105, %103
    %108 = add i32 %104, 32
    %109 = ne i32 %108, %95
    branch %109, b24, b25
b25:
    %110 = add i32 %73, -32
    %111 = ne i32 %95, %73
    branch %111, b26, b27
b26:
    %112 = convert i64 %110
    %113 = add i64 %112, 90
    %114 = pack i8x32 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31
    %115 = convert i8 %113
    %116 = splat i8x32 %115
    %117 = add i8x32 %114, %116
    %118 = element i8 @s, %110
    store i8x32 %118, %117
    jump b27
b27:
    %119 = convert i64 %73
    %120 = add i32 %73, -1
    %121 = convert i64 %120
    %122 = add i64 %121, 1
    %123 = lt i64 %122, %n
    branch %123, b28, b30
b28:
    %i.4 = phi i64 b16: 0, b17: 0, b18: 0, b27: %119
    jump b29
b29:
    %i.5 = phi i64 b28: %i.4, b29: %i.6
    %124 = add i64 %i.5, 90
    %125 = convert i8 %124
    %126 = element i8 @s, %i.5
    store i8 %126, %125
    %i.6 = add i64 %i.5, 1
    %127 = lt i64 %i.6, %n
    branch %127, b29, b30
b30:
    branch %1, b31, b43
b31:
    %128 = gt i64 %n, 1
    branch %128, b32, b40
b32:
    %129 = ge i64 %n, 32
    branch %129, b33, b40
b33:
    %130 = le i64 %n, 2147483647
    branch %130, b34, b40
b34:
    %131 = convert i32 %n
    %132 = splat i8x32 99
    %133 = splat i64x4 0
    %134 = and i32 %131, -128
    branch %134, b35, b37
b35:
    %135 = phi i32 b34: 0, b35: %163
    %count = phi i64x4 b34: %133, b35: %141
    %count.2 = phi i64x4 b34: %133, b35: %148
    %count.3 = phi i64x4 b34: %133, b35: %155
    %count.4 = phi i64x4 b34: %133, b35: %162
    %136 = element i8 @s, %135
    %137 = load i8x32 %136
    %138 = lt i8x32 %132, %137
    %139 = neg i8x32 %138
    %140 = sumbytes i64x4 %139
    %141 = add i64x4 %count, %140
    %142 = add i32 %135, 32
    %143 = element i8 @s, %142
    %144 = load i8x32 %143
    %145 = lt i8x32 %132, %144
    %146 = neg i8x32 %145
    %147 = sumbytes i64x4 %146
    %148 = add i64x4 %count.2, %147
    %149 = add i32 %135, 64
    %150 = element i8 @s, %149
    %151 = load i8x32 %150
    %152 = lt i8x32 %132, %151
    %153 = neg i8x32 %152
    %154 = sumbytes i64x4 %153
    %155 = add i64x4 %count.3, %154
    %156 = add i32 %135, 96
    %157 = element i8 @s, %156
    %158 = load i8x32 %157
    %159 = lt i8x32 %132, %158
    %160 = neg i8x32 %159
    %161 = sumbytes i64x4 %160
    %162 = add i64x4 %count.4, %161
    %163 = add i32 %135, 128
    %164 = ne i32 %163, %134
    branch %164, b35, b36
b36:
    %165 = add i64x4 %141, %148
    %166 = add i64x4 %165, %155
    %167 = add i64x4 %166, %162
    jump b37
b37:
    %168 = phi i64x4 b34: %133, b36: %167
    %169 = and i32 %131, -32
    %170 = ne i32 %134, %169
    branch %170, b38, b39
b38:
    %171 = phi i32 b37: %134, b38: %178
    %count.5 = phi i64x4 b37: %168, b38: %177
    %172 = element i8 @s, %171
    %173 = load i8x32 %172
    %174 = lt i8x32 %132, %173
    %175 = neg i8x32 %174
    %176 = sumbytes i64x4 %175
    %177 = add i64x4 %count.5, %176
    %178 = add i32 %171, 32
    %179 = ne i32 %178, %169
    branch %179, b38, b39
b39:
    %180 = phi i64x4 b37: %168, b38: %177
    %181 = convert i64 %169
    %182 = extract i64x2 %180, 2
    %183 = extract i64x2 %180, 0
    %184 = add i64x2 %182, %183
    %185 = extract i64 %184, 0
    %186 = extract i64 %184, 1
    %187 = add i64 %185, %186
    %188 = add i32 %169, -1
    %189 = convert i64 %188
    %190 = add i64 %189, 1
    %191 = lt i64 %190, %n
    branch %191, b40, b42
b40:
    %i.7 = phi i64 b31: 0, b32: 0, b33: 0, b39: %181
    %count.6 = phi i64 b31: 0, b32: 0, b33: 0, b39: %187
    jump b41
b41:
    %i.8 = phi i64 b40: %i.7, b41: %i.9
    %count.7 = phi i64 b40: %count.6, b41: %count.9
    %192 = element i8 @s, %i.8
    %193 = load i8 %192
    %194 = convert i64 %193
    %195 = gt i64 %194, 99
    %count.8 = add i64 %count.7, 1
    %count.9 = select i64 %195, %count.8, %count.7
    %i.9 = add i64 %i.8, 1
    %196 = lt i64 %i.9, %n
    branch %196, b41, b42
b42:
    %count.10 = phi i64 b39: %187, b41: %count.9
    jump b43
b43:
    %count.11 = phi i64 b30: 0, b42: %count.10
    branch %1, b44, b56
b44:
    %197 = gt i64 %n, 1
    branch %197, b45, b52
b45:
    %198 = ge i64 %n, 4
    branch %198, b46, b52
b46:
    %199 = le i64 %n, 2147483647
    branch %199, b47, b52
b47:
    %200 = convert i32 %n
    %201 = splat i64x4 0
    %202 = splat f64x4 3.0
    %203 = and i32 %200, -16
    branch %203, b48, b49
b48:
    %204 = phi i32 b47: 0, b48: %232
    %205 = element i64 @a, %204
    %206 = load i64x4 %205
    %207 = lt i64x4 %201, %206
    %208 = element f64 @r, %204
    %209 = loadif f64x4 %208, %207
    %210 = mul f64x4 %209, %202
    storeif f64x4 %208, %207, %210
    %211 = add i32 %204, 4
    %212 = element i64 @a, %211
    %213 = load i64x4 %212
    %214 = lt i64x4 %201, %213
    %215 = element f64 @r, %211
    %216 = loadif f64x4 %215, %214
    %217 = mul f64x4 %216, %202
    storeif f64x4 %215, %214, %217
    %218 = add i32 %204, 8
    %219 = element i64 @a, %218
    %220 = load i64x4 %219
    %221 = lt i64x4 %201, %220
    %222 = element f64 @r, %218
    %223 = loadif f64x4 %222, %221
    %224 = mul f64x4 %223, %202
    storeif f64x4 %222, %221, %224
    %225 = add i32 %204, 12
    %226 = element i64 @a, %225
    %227 = load i64x4 %226
    %228 = lt i64x4 %201, %227
    %229 = element f64 @r, %225
    %230 = loadif f64x4 %229, %228
    %231 = mul f64x4 %230, %202
    storeif f64x4 %229, %228, %231
    %232 = add i32 %204, 16
    %233 = ne i32 %232, %203
    branch %233, b48, b49
b49:
    %234 = and i32 %200, -4
    %235 = ne i32 %203, %234
    branch %235, b50, b51
b50:
    %236 = phi i32 b49: %203, b50: %243
    %237 = element i64 @a, %236
    %238 = load i64x4 %237
    %239 = lt i64x4 %201, %238
    %240 = element f64 @r, %236
    %241 = loadif f64x4 %240, %239
    %242 = mul f64x4 %241, %202
    storeif f64x4 %240, %239, %242
    %243 = add i32 %236, 4
    %244 = ne i32 %243, %234
    branch %244, b50, b51
b51:
    %245 = convert i64 %234
    %246 = add i32 %234, -1
    %247 = convert i64 %246
    %248 = add i64 %247, 1
    %249 = lt i64 %248, %n
    branch %249, b52, b56
b52:
    %i.10 = phi i64 b44: 0, b45: 0, b46: 0, b51: %245
    jump b53
b53:
    %i.11 = phi i64 b52: %i.10, b55: %i.12
    %250 = element i64 @a, %i.11
    %251 = load i64 %250
    %252 = gt i64 %251, 0
    branch %252, b54, b55
b54:
    %253 = element f64 @r, %i.11
    %254 = load f64 %253
    %255 = mul f64 %254, 3.0
    store f64 %253, %255
    jump b55
b55:
    %i.12 = add i64 %i.11, 1
    %256 = lt i64 %i.12, %n
    branch %256, b53, b56
b56:
    branch %1, b57, b71
b57:
    %257 = add i64 %n, -1
    %258 = gt i64 %n, 1
    branch %258, b58, b68
b58:
    %259 = ge i64 %n, 4
    branch %259, b59, b68
b59:
    %260 = le i64 %n, 2147483647
    branch %260, b60, b68
b60:
    %261 = convert i32 %n
    %262 = element i64 @a, %257
    %263 = splat i64x4 9223372036854775807
    %264 = and i32 %261, -16
    branch %264, b61, b64
b61:
    %265 = neg i32 %264
    jump b62
b62:
    %266 = phi i32 b61: 0, b62: %299
    %low = phi i64x4 b61: %263, b62: %274
    %low.2 = phi i64x4 b61: %263, b62: %282
    %low.3 = phi i64x4 b61: %263, b62: %290
    %low.4 = phi i64x4 b61: %263, b62: %298
    %267 = add i32 %266, -3
    %268 = element i64 %262, %267
    %269 = load i64x4 %268
    %270 = sar i64x4 %269, 63
    %271 = shr i64x4 %270, 62
    %272 = add i64x4 %269, %271
    %273 = sar i64x4 %272, 2
    %274 = min i64x4 %low, %273
    %275 = add i32 %266, -7
    %276 = element i64 %262, %275
    %277 = load i64x4 %276
    %278 = sar i64x4 %277, 63
    %279 = shr i64x4 %278, 62
    %280 = add i64x4 %277, %279
    %281 = sar i64x4 %280, 2
    %282 = min i64x4 %low.2, %281
    %283 = add i32 %266, -11
    %284 = element i64 %262, %283
    %285 = load i64x4 %284
    %286 = sar i64x4 %285, 63
    %287 = shr i64x4 %286, 62
    %288 = add i64x4 %285, %287
    %289 = sar i64x4 %288, 2
    %290 = min i64x4 %low.3, %289
    %291 = add i32 %266, -15
    %292 = element i64 %262, %291
    %293 = load i64x4 %292
    %294 = sar i64x4 %293, 63
    %295 = shr i64x4 %294, 62
    %296 = add i64x4 %293, %295
    %297 = sar i64x4 %296, 2
    %298 = min i64x4 %low.4, %297
    %299 = add i32 %266, -16
    %300 = ne i32 %299, %265
    branch %300, b62, b63
b63:
    %301 = min i64x4 %274, %282
    %302 = min i64x4 %301, %290
    %303 = min i64x4 %302, %298
    jump b64
b64:
    %304 = phi i64x4 b60: %263, b63: %303
    %305 = and i32 %261, -4
    %306 = ne i32 %264, %305
    branch %306, b65, b67
b65:
    %307 = neg i32 %264
    %308 = neg i32 %305
    jump b66
b66:
    %309 = phi i32 b65: %307, b66: %318
    %low.5 = phi i64x4 b65: %304, b66: %317
    %310 = add i32 %309, -3
    %311 = element i64 %262, %310
    %312 = load i64x4 %311
    %313 = sar i64x4 %312, 63
    %314 = shr i64x4 %313, 62
    %315 = add i64x4 %312, %314
    %316 = sar i64x4 %315, 2
    %317 = min i64x4 %low.5, %316
    %318 = add i32 %309, -4
    %319 = ne i32 %318, %308
    branch %319, b66, b67
b67:
    %320 = phi i64x4 b64: %304, b66: %317
    %321 = convert i64 %305
    %322 = extract i64x2 %320, 2
    %323 = extract i64x2 %320, 0
    %324 = min i64x2 %322, %323
    %325 = extract i64 %324, 0
    %326 = extract i64 %324, 1
    %327 = lt i64 %325, %326
    %328 = select i64 %327, %325, %326
    %329 = gt i64 %328, 99
    %330 = select i64 %329, 99, %328
    %331 = add i32 %305, -1
    %332 = convert i64 %331
    %333 = add i64 %332, 1
    %334 = lt i64 %333, %n
    branch %334, b68, b70
b68:
    %i.13 = phi i64 b57: 0, b58: 0, b59: 0, b67: %321
    %low.6 = phi i64 b57: 99, b58: 99, b59: 99, b67: %330
    jump b69
b69:
    %i.14 = phi i64 b68: %i.13, b69: %i.15
    %low.7 = phi i64 b68: %low.6, b69: %low.9
    %335 = sub i64 %257, %i.14
    %336 = element i64 @a, %335
    %337 = load i64 %336
    %338 = sar i64 %337, 63
    %339 = shr i64 %338, 62
    %340 = add i64 %337, %339
    %low.8 = sar i64 %340, 2
    %341 = lt i64 %low.8, %low.7
    %low.9 = select i64 %341, %low.8, %low.7
    %i.15 = add i64 %i.14, 1
    %342 = lt i64 %i.15, %n
    branch %342, b69, b70
b70:
    %low.10 = phi i64 b67: %330, b69: %low.9
    jump b71
b71:
    %low.11 = phi i64 b56: 99, b70: %low.10
    runtime print_i64(%count.11)
    runtime print_byte(32)
    runtime print_i64(%low.11)
    runtime print_byte(32)
    %343 = element f64 @r, i64 3
    %344 = load f64 %343
    runtime print_fixed(%344)
    runtime print_byte(32)
    %345 = add i64 %n, -1
    %346 = element f64 @r, %345
    %347 = load f64 %346
    runtime print_fixed(%347)
    return 0
}
