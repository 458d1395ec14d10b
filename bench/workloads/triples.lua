local n = ...
local result = 0
for c = 1, n do
  for b = 1, c do
    for a = 1, b do
      if a * a + b * b == c * c then result = result + 1 end
    end
  end
end
return result
