namespace ExplicitCheck.Models;

/// <summary>A rearrangement of the variables, each to one of the same type. Permutations compare by what they do.</summary>
/// <param name="Images">For each variable, the index of the one that gets its value.</param>
internal sealed record Permutation(ValueList<int> Images)
{
    public static Permutation Identity(int variables) => new([.. Enumerable.Range(0, variables)]);

    public Permutation Then(Permutation next) => new([.. Images.Select(image => next.Images[image])]);

    public long[] Apply(long[] state)
    {
        long[] moved = new long[state.Length];
        for (int i = 0; i < state.Length; i++)
        {
            moved[Images[i]] = state[i];
        }

        return moved;
    }
}

/// <summary>A permutation that a model claims to be a symmetry. It is verified before it is used.</summary>
internal sealed record DeclaredSymmetry(string Name, Permutation Permutation, SourcePosition Position);
