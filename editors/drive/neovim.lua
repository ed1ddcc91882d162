-- Uses each feature in a headless Neovim, set up exactly as docs/editors.md says. Started by `run`.
local PATIENCE_MS = 20000

local here = vim.fs.dirname(debug.getinfo(1, "S").source:sub(2))
local manual = table.concat(vim.fn.readfile(here .. "/../../docs/editors.md"), "\n")
assert(loadstring(manual:match("```lua\n(.-)```")))()

local function eventually(what, holds)
  assert(vim.wait(PATIENCE_MS, holds, 20), "never saw " .. what)
end

local function go_to(pattern)
  assert(vim.fn.search(pattern, "cw") > 0, "no " .. pattern)
end

local function shows(buffer, text)
  return table.concat(vim.fn.getbufline(buffer, 1, "$"), "\n"):find(text, 1, true) ~= nil
end

local function ask(method)
  local client = assert(vim.lsp.get_clients({ name = "weir" })[1], "Weir is not running")
  local place = vim.lsp.util.make_position_params(0, client.offset_encoding)
  return vim.inspect(assert(client:request_sync(method, place, PATIENCE_MS, 0)).result)
end

local function expect(answer, text)
  assert(answer:find(text, 1, true), ("no %s in %s"):format(text, answer))
end

local function diagnostic(matches)
  return vim.iter(vim.diagnostic.get(0)):find(matches)
end

local steps = {
  { "diagnostics", function()
    for _, code in ipairs({ "missing-property", "possibly-null", "missing-await", "bad-argument" }) do
      eventually(code, function() return diagnostic(function(d) return d.code == code end) ~= nil end)
    end
  end },
  { "hover", function()
    go_to([[function greet(\zscustomer]])
    expect(ask("textDocument/hover"), "firstName: string")
  end },
  { "completion", function()
    go_to([[line\.product\.\zsprice]])
    expect(ask("textDocument/completion"), "inStock")
  end },
  { "definition", function()
    go_to([[product\.\zsinStock]])
    expect(ask("textDocument/definition"), "stock.js")
  end },
  { "type definition", function()
    go_to([[\zsproduct\.inStock]])
    expect(ask("textDocument/typeDefinition"), "stock.js")
  end },
  { "call hierarchy", function()
    go_to([[function \zsgreet]])
    vim.lsp.buf.incoming_calls()
    eventually("a caller", function() return #vim.fn.getqflist() > 0 end)
    local call = vim.fn.getqflist()[1]
    vim.cmd.cclose()
    expect(vim.fn.getbufoneline(call.bufnr, call.lnum):sub(call.col), "greet(")
  end },
  { "semantic tokens", function()
    go_to([[function greet(\zscustomer]])
    eventually("a parameter", function()
      return vim.tbl_get(vim.lsp.semantic_tokens.get_at_pos() or {}, 1, "type") == "parameter"
    end)
  end },
  { "folding", function()
    go_to("function greet")
    vim.wo.foldexpr, vim.wo.foldmethod, vim.wo.foldlevel = "v:lua.vim.lsp.foldexpr()", "expr", 99
    eventually("a fold", function() return vim.lsp.foldexpr(vim.fn.line(".")) == ">1" end)
  end },
  { "columns after an emoji", function()
    local line = 'console.log("🥐 café", ada.vistis);'
    vim.fn.append("$", line)
    local function on_last_line(d) return d.lnum == vim.fn.line("$") - 1 end
    eventually("the new diagnostic", function() return diagnostic(on_last_line) ~= nil end)
    local found = diagnostic(on_last_line)
    assert(line:sub(found.col + 1, found.end_col) == "vistis", "it is at byte " .. found.col)
  end },
  { "rename", function()
    go_to([[line\.product\.\zsprice]])
    vim.lsp.buf.rename("cents")
    eventually("both files renamed", function()
      return shows("orders.js", "total += product.cents") and shows("stock.js", "cents: 420")
    end)
  end },
  { "quick fix", function()
    go_to([[customer\.\zsfristName]])
    vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.title:find("firstName") end })
    eventually("the fixed spelling", function() return shows("orders.js", "customer.firstName") end)
  end },
  { "a page and a component", function()
    for _, case in ipairs({
      { "sketch.html", [[const \zspaper]], "HTMLCanvasElement" },
      { "Teapot.vue", [[{{ \zsremaining]], "remaining: number" },
    }) do
      vim.cmd.split(case[1])
      eventually("Weir in " .. case[1], function() return #vim.lsp.get_clients({ bufnr = 0 }) > 0 end)
      go_to(case[2])
      expect(ask("textDocument/hover"), case[3])
    end
  end },
}

vim.cmd.edit("orders.js")
local failed = false
for _, step in ipairs(steps) do
  local ok, reason = pcall(step[2])
  io.stdout:write(ok and ("ok    %s\n"):format(step[1]) or ("FAIL  %s: %s\n"):format(step[1], reason))
  failed = failed or not ok
end
vim.cmd(failed and "cquit!" or "qall!")
