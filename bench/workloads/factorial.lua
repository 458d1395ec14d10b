-- Lua has no long integers, so the number is a table of limbs, the least first.
local n = ...
local base = 1000000000
local limbs = { 1 }
for i = 1, n do
  local carry = 0
  for k = 1, #limbs do
    local product = limbs[k] * i + carry
    local low = product % base
    limbs[k] = low
    carry = (product - low) // base
  end
  if carry > 0 then limbs[#limbs + 1] = carry end
end
local result = 0
for k = #limbs, 1, -1 do
  result = (result * base + limbs[k]) % 1000003
end
return result
