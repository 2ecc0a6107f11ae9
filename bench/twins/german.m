-- The twin of examples/german.iis, with the same states and steps. A field that is not in use is undefined.
const N: 2;
const VALUES: 2;

type Id: 1..N;
type Value: 1..VALUES;
type Mode: enum { NoMode, Read, Write };
type Copy: record mode: Mode; value: Value; end;
type Order: record kind: enum { NoOrder, Recall, GrantRead, GrantWrite }; value: Value; end;
type Answer: record kind: enum { NoAnswer, Clean, Dirty }; value: Value; end;

var line: array [Id] of Copy;
var requests: array [Id] of Mode;
var orders: array [Id] of Order;
var answers: array [Id] of Answer;
var holders: array [Id] of boolean;
var toRecall: array [Id] of boolean;
var job: Mode;
var client: Id;
var hasWriter: boolean;
var memory: Value;
var lastStored: Value;

startstate begin
  for i: Id do
    line[i].mode := NoMode; requests[i] := NoMode; orders[i].kind := NoOrder; answers[i].kind := NoAnswer;
    holders[i] := false; toRecall[i] := false;
  end;
  job := NoMode; hasWriter := false; memory := 1; lastStored := 1;
end;

ruleset i: Id do
  rule "ask to read" requests[i] = NoMode & line[i].mode = NoMode ==> begin requests[i] := Read; end;

  rule "ask to write" requests[i] = NoMode & line[i].mode != Write ==> begin requests[i] := Write; end;

  rule "take" orders[i].kind = GrantRead | orders[i].kind = GrantWrite ==> begin
    line[i].mode := orders[i].kind = GrantRead ? Read : Write;
    line[i].value := orders[i].value;
    orders[i].kind := NoOrder; undefine orders[i].value;
  end;

  ruleset v: Value do
    rule "store" line[i].mode = Write ==> begin line[i].value := v; lastStored := v; end;
  end;

  rule "give back" orders[i].kind = Recall & answers[i].kind = NoAnswer ==> begin
    orders[i].kind := NoOrder;
    if line[i].mode = Write then answers[i].kind := Dirty; answers[i].value := line[i].value; else answers[i].kind := Clean; end;
    line[i].mode := NoMode; undefine line[i].value;
  end;

  rule "begin" job = NoMode & requests[i] != NoMode ==> begin
    job := requests[i]; client := i; requests[i] := NoMode; toRecall := holders;
  end;

  rule "call back" toRecall[i] & orders[i].kind = NoOrder & (job = Write | (job = Read & hasWriter)) ==> begin
    orders[i].kind := Recall; toRecall[i] := false;
  end;

  rule "hear" job != NoMode & answers[i].kind != NoAnswer ==> begin
    holders[i] := false;
    if answers[i].kind = Dirty then memory := answers[i].value; hasWriter := false; end;
    answers[i].kind := NoAnswer; undefine answers[i].value;
  end;

  rule "lend" job != NoMode & client = i & !hasWriter & orders[i].kind = NoOrder & (job = Read | forall j: Id do !holders[j] end) ==> begin
    orders[i].kind := job = Read ? GrantRead : GrantWrite; orders[i].value := memory;
    holders[i] := true; hasWriter := job = Write;
    job := NoMode; undefine client;
  end;
end;
