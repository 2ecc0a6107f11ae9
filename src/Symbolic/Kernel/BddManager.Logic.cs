using System.Runtime.CompilerServices;

namespace ExplicitCheck.Symbolic;

// Connectives, quantifiers and substitution. The nodes move when the table grows, so no pointer is kept across a call.
internal sealed partial class BddManager
{
    internal Bdd Rename(Bdd f, Renaming renaming) => Deep(() =>
    {
        Tidy();
        return Hold(Rename(Own(f), renaming));
    });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Or(int f, int g) => And(f ^ 1, g ^ 1) ^ 1;

    /// <summary>The trivial cases are inlined into the caller: they are about half of all calls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int And(int f, int g)
    {
        int first = Math.Min(f, g), second = Math.Max(f, g);
        return first <= 1 ? second & -first : (f ^ g) <= 1 ? (f == g ? f : 0) : AndNodes(first, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AndNodes(int f, int g)
    {
        ulong key = Key(Operation.And, f, g);
        int level = Math.Min(Level(f), Level(g));
        if (Recall(key, 0, out int result))
        {
            return result;
        }

        Split(f, level, out int f0, out int f1);
        Split(g, level, out int g0, out int g1);
        int low = And(f0, g0), high = And(f1, g1);

        // Often one operand comes through unchanged, and then the unique table need not be asked.
        return Remember(key, 0, low == f0 && high == f1 ? f : low == g0 && high == g1 ? g : MakeNode(level, low, high));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Xor(int f, int g)
    {
        if (f <= 1 || g <= 1 || (f ^ g) <= 1)
        {
            return f ^ g;
        }

        int complement = (f ^ g) & 1;
        (f, g) = (Math.Min(f, g) & ~1, Math.Max(f, g) & ~1);
        ulong key = Key(Operation.Xor, f, g);
        if (!Recall(key, 0, out int result))
        {
            int level = Math.Min(Level(f), Level(g));
            Split(f, level, out int f0, out int f1);
            Split(g, level, out int g0, out int g1);
            result = Remember(key, 0, MakeNode(level, Xor(f0, g0), Xor(f1, g1)));
        }

        return result ^ complement;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Select(int f, int g, int h)
    {
        if (f <= 1 || g == h)
        {
            return f == 0 ? h : g;
        }

        g = (f ^ g) <= 1 ? f ^ g ^ 1 : g;
        h = (f ^ h) <= 1 ? f ^ h : h;
        if (g <= 1 || h <= 1)
        {
            return g <= 1 ? And(f ^ 1, h ^ g) ^ g : And(f, g ^ h) ^ h;
        }

        if ((f & 1) != 0)
        {
            (f, g, h) = (f ^ 1, h, g);
        }

        int complement = g & 1;
        (g, h) = (g ^ complement, h ^ complement);
        ulong key = Key(Operation.Select, f, g);
        if (!Recall(key, h, out int result))
        {
            int level = Math.Min(Level(f), Math.Min(Level(g), Level(h)));
            Split(f, level, out int f0, out int f1);
            Split(g, level, out int g0, out int g1);
            Split(h, level, out int h0, out int h1);
            result = Remember(key, h, MakeNode(level, Select(f0, g0, h0), Select(f1, g1, h1)));
        }

        return result ^ complement;
    }

    private bool Intersects(int f, int g)
    {
        if (f <= 1 || g <= 1 || (f ^ g) <= 1)
        {
            return f != 0 && g != 0 && (f ^ g) != 1;
        }

        ulong key = Key(Operation.Intersects, Math.Min(f, g), Math.Max(f, g));
        if (!Recall(key, 0, out int result))
        {
            int level = Math.Min(Level(f), Level(g));
            Split(f, level, out int f0, out int f1);
            Split(g, level, out int g0, out int g1);
            result = Remember(key, 0, Intersects(f0, g0) || Intersects(f1, g1) ? 1 : 0);
        }

        return result != 0;
    }

    /// <summary>The part of a cube from a level down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int From(int cube, int level)
    {
        while (Level(cube) < level)
        {
            cube = High(cube);
        }

        return cube;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Exists(int f, int cube)
    {
        int level = Level(f);
        if (f <= 1 || (cube = From(cube, level)) == 1)
        {
            return f;
        }

        ulong key = Key(Operation.Exists, f, cube);
        if (Recall(key, 0, out int result))
        {
            return result;
        }

        int low = Exists(Low(f), cube);
        return Remember(key, 0, Level(cube) != level ? MakeNode(level, low, Exists(High(f), cube)) : low == 1 ? 1 : Or(low, Exists(High(f), cube)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AndExists(int f, int g, int cube)
    {
        (f, g) = (Math.Min(f, g), Math.Max(f, g));
        if (f <= 1 || (f ^ g) <= 1)
        {
            return f == 0 || (f ^ g) == 1 ? 0 : Exists(g, cube);
        }

        int level = Math.Min(Level(f), Level(g));
        if ((cube = From(cube, level)) == 1)
        {
            return AndNodes(f, g);
        }

        ulong key = Key(Operation.AndExists, f, g);
        if (Recall(key, cube, out int result))
        {
            return result;
        }

        Split(f, level, out int f0, out int f1);
        Split(g, level, out int g0, out int g1);
        int low = AndExists(f0, g0, cube);
        return Remember(key, cube, Level(cube) != level ? MakeNode(level, low, AndExists(f1, g1, cube)) : low == 1 ? 1 : Or(low, AndExists(f1, g1, cube)));
    }

    private int Restrict(int f, int care)
    {
        if (f <= 1 || care <= 1 || (f ^ care) <= 1)
        {
            return f <= 1 || care <= 1 ? f : f ^ care ^ 1;
        }

        ulong key = Key(Operation.Restrict, f, care);
        if (Recall(key, 0, out int result))
        {
            return result;
        }

        int level = Level(f);
        if (Level(care) < level)
        {
            return Remember(key, 0, Restrict(f, Or(Low(care), High(care))));
        }

        Split(care, level, out int care0, out int care1);
        result = care0 == 0 ? Restrict(High(f), care1)
            : care1 == 0 ? Restrict(Low(f), care0)
            : MakeNode(level, Restrict(Low(f), care0), Restrict(High(f), care1));
        return Remember(key, 0, result);
    }

    private int Rename(int f, Renaming renaming)
    {
        if (f <= 1)
        {
            return f;
        }

        ulong key = Key(Operation.Rename, f & ~1, 0);
        if (!Recall(key, renaming.Tag, out int result))
        {
            int variable = variableAt[Level(f)];
            int level = levelOf[variable < renaming.Targets.Length ? renaming.Targets[variable] : variable];
            result = Remember(key, renaming.Tag, Branch(level, Rename(Low(f & ~1), renaming), Rename(High(f & ~1), renaming)));
        }

        return result ^ (f & 1);
    }

    /// <summary>Tests the variable at a level, wherever that lies among those of the branches.</summary>
    private int Branch(int level, int low, int high) =>
        level < Level(low) && level < Level(high) ? MakeNode(level, low, high) : Select(MakeNode(level, 0, 1), high, low);
}
