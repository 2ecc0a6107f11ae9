namespace ExplicitCheck.Symbolic;

/// <summary>Numbers all that needs a place in the order: the variables, by their own indices, and then the choices.</summary>
internal sealed class Slots
{
    private readonly Model model;
    private readonly Windows windows;
    private readonly Choice[] choices;
    private readonly Dictionary<Choice, int> slotOf = [];

    public Slots(Model model, Windows windows)
    {
        (this.model, this.windows) = (model, windows);
        choices = [.. model.Events.SelectMany(@event => @event.Choices).Distinct()];
        foreach (Choice choice in choices)
        {
            slotOf[choice] = model.Variables.Count + slotOf.Count;
        }
    }

    public int Count => model.Variables.Count + choices.Length;

    /// <summary>The slots with more than one value.</summary>
    public int CodedCount => field > 0 ? field : field = Enumerable.Range(0, Count).Count(slot => DomainOf(slot).Bits > 0);

    public int Of(Choice choice) => slotOf[choice];

    public bool IsChoice(int slot) => slot >= model.Variables.Count;

    public Domain DomainOf(int slot) => IsChoice(slot) ? choices[slot - model.Variables.Count].Domain : windows[model.Variables[slot]];

    public int? OwnerOf(int slot) => IsChoice(slot) ? choices[slot - model.Variables.Count].Owner?.Index : model.Variables[slot].Owner;

    public string NameOf(int slot) => IsChoice(slot) ? choices[slot - model.Variables.Count].Name : model.Variables[slot].Name;
}
