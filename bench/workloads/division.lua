local n = ...
local result = 0
local b = 3
while b < 10 do
  local r = n
  local q = 0
  while b <= r do
    r = r - b
    q = q + 1
  end
  result = result + q + r
  b = b + 1
end
return result
