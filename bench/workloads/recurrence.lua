local n = ...
local result = 0
local x = 1
for i = 0, n - 1 do
  x = (x * 48271 + 11) % 1000003
  if x % 3 == 0 then
    result = result + x
  elseif x < 500000 then
    result = result - i
  else
    result = result + 7
  end
end
return result
