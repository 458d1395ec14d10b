-- usage: lua timer.lua WORKLOAD.lua N
-- Prints the workload's result and the CPU seconds that it took, start-up and parsing aside.
local file = assert(io.open(arg[1]))
local source = file:read("*a")
file:close()
-- LuaJIT lacks `//`. The workloads only divide exactly, where its `/` gives the same.
if jit then source = source:gsub("//", "/") end
local workload = assert(load(source, arg[1]))
local start = os.clock()
local result = workload(tonumber(arg[2]))
print(string.format("%d %.6f", result, os.clock() - start))
