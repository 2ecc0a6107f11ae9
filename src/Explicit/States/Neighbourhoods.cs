namespace ExplicitCheck.Explicit;

/// <summary>
/// Orders variables so that those which change together lie together. A step then changes few parts of a state, and each
/// part has few values, which is what makes tree compression pay.
/// </summary>
internal static class Neighbourhoods
{
    private const int EventsPerPoll = 64;

    public static ValueList<Variable> Order(Model model, Budget? budget)
    {
        Block[] blockOf = Blocks(model);
        foreach (Event @event in model.Events)
        {
            if (@event.Index % EventsPerPoll == EventsPerPoll - 1)
            {
                budget?.Poll();
            }

            List<Block> written = [.. @event.Clauses.SelectMany(clause => clause.Body.Writes()).Select(variable => blockOf[variable.Index]).Distinct()];
            written.ForEach(block => block.Steps.Add(written));
        }

        // Breadth first through the steps that blocks share.
        List<Block> order = [];
        int next = 0;
        foreach (Block start in blockOf)
        {
            for (Place(start); next < order.Count; next++)
            {
                foreach (List<Block> step in order[next].Steps)
                {
                    step.ForEach(Place);
                    step.Clear();
                }
            }
        }

        return [.. order.SelectMany(block => block.Variables)];

        void Place(Block block)
        {
            if (!block.IsPlaced)
            {
                block.IsPlaced = true;
                order.Add(block);
            }
        }
    }

    /// <summary>An agent's variables stay together, as do those of a shared channel or array.</summary>
    private static Block[] Blocks(Model model)
    {
        object[] holders = [.. model.Variables];
        foreach (VariableArray array in model.Arrays.Concat(model.Channels.Select(channel => channel.Slots)))
        {
            foreach (Variable cell in array.Cells)
            {
                holders[cell.Index] = array;
            }
        }

        foreach (Channel channel in model.Channels)
        {
            holders[channel.Length.Index] = channel.Slots;
        }

        Dictionary<object, Block> blocks = [];
        var blockOf = new Block[holders.Length];
        foreach (Variable variable in model.Variables)
        {
            object holder = variable.Owner is int owner ? model.Agents[owner] : holders[variable.Index];
            blockOf[variable.Index] = blocks.TryGetValue(holder, out Block? block) ? block : blocks[holder] = new Block();
            blockOf[variable.Index].Variables.Add(variable);
        }

        return blockOf;
    }

    private sealed class Block
    {
        public List<Variable> Variables { get; } = [];

        public List<List<Block>> Steps { get; } = [];

        public bool IsPlaced { get; set; }
    }
}
