using System.Numerics;

namespace ExplicitCheck.Symbolic;

/// <summary>
/// A Boolean function. Its nodes live as long as the object does, so nobody keeps roots or reference counts by hand.
/// A set of variables is passed as a cube: their conjunction. Equal functions of one manager compare equal.
/// </summary>
internal sealed class Bdd(BddManager manager, int edge) : IEquatable<Bdd>
{
    public BddManager Manager { get; } = manager;

    /// <summary>Twice the index of the root node, plus 1 if it is complemented.</summary>
    public int Edge { get; } = edge;

    public bool IsFalse => Edge == 0;

    public bool IsTrue => Edge == 1;

    public static Bdd operator !(Bdd f) => f.Manager.Hold(f.Edge ^ 1);

    public static Bdd operator &(Bdd f, Bdd g) => f.Manager.Apply(Operation.And, f, g, g);

    public static Bdd operator |(Bdd f, Bdd g) => f.Manager.Apply(Operation.Or, f, g, g);

    public static Bdd operator ^(Bdd f, Bdd g) => f.Manager.Apply(Operation.Xor, f, g, g);

    public static Bdd operator -(Bdd f, Bdd g) => f.Manager.Apply(Operation.Except, f, g, g);

    public static bool operator ==(Bdd? f, Bdd? g) => Equals(f, g);

    public static bool operator !=(Bdd? f, Bdd? g) => !Equals(f, g);

    public Bdd Iff(Bdd other) => !(this ^ other);

    public Bdd Select(Bdd then, Bdd otherwise) => Manager.Apply(Operation.Select, this, then, otherwise);

    /// <summary>Whether some assignment satisfies both. It makes no nodes.</summary>
    public bool Intersects(Bdd other) => Manager.Apply(Operation.Intersects, this, other, other).IsTrue;

    public bool IsSubsetOf(Bdd other) => !Intersects(!other);

    public Bdd Exists(Bdd cube) => Manager.Apply(Operation.Exists, this, cube, cube);

    /// <summary>The relational product: the conjunction is never built whole.</summary>
    public Bdd AndExists(Bdd other, Bdd cube) => Manager.Apply(Operation.AndExists, this, other, cube);

    /// <summary>
    /// A function, usually smaller, that agrees with this one wherever <paramref name="care"/> holds (Coudert and Madre).
    /// For a conjunction of literals it is the cofactor.
    /// </summary>
    public Bdd Restrict(Bdd care) => Manager.Apply(Operation.Restrict, this, care, care);

    /// <summary>The successors of this set of states.</summary>
    public Bdd Image(Relation relation) => Manager.Apply(Operation.Image, this, relation.Pairs, relation.Written);

    /// <summary>The states with a successor in this set.</summary>
    public Bdd Preimage(Relation relation) => Manager.Apply(Operation.Preimage, this, relation.Pairs, relation.Written);

    public Bdd Rename(Renaming renaming) => Manager.Rename(this, renaming);

    /// <summary>The satisfying assignments to the variables of a cube, which must hold all that the function reads.</summary>
    public BigInteger Count(Bdd cube) => Manager.CountEach(this, [Manager.True], cube);

    /// <summary>The number of nodes, without the terminal.</summary>
    public int Size() => Manager.Size([this]);

    /// <summary>The variables that it depends on, from the top down.</summary>
    public int[] Support() => Manager.Support(this);

    public bool Equals(Bdd? other) => other is not null && Edge == other.Edge && Manager == other.Manager;

    public override bool Equals(object? obj) => Equals(obj as Bdd);

    public override int GetHashCode() => Edge;
}

/// <summary>
/// Steps between states. A state bit is a block of two variables: its current value, then its next one.
/// A bit that is not written keeps its value, so a step costs nothing for the bits that it leaves alone.
/// </summary>
/// <param name="Pairs">Reads any current variables, and the next variables of the written bits.</param>
/// <param name="Written">The cube of the current variables of the written bits.</param>
internal sealed record Relation(Bdd Pairs, Bdd Written);

/// <summary>A substitution of variables for variables, made by <see cref="BddManager.NewRenaming"/>.</summary>
/// <param name="Targets">By variable. One past the end stays as it is.</param>
internal sealed record Renaming(int Tag, int[] Targets);

/// <summary>A union of relations, made by <see cref="BddManager.NewUnion"/>. It is never built as one diagram.</summary>
internal sealed record RelationUnion(int FirstTag, IReadOnlyList<Relation> Parts);

/// <summary>A diagram outside any manager.</summary>
/// <param name="Triples">The variable and the two edges of each node, children first. Nodes are numbered from 1.</param>
internal sealed record PortableBdd(int[] Triples, int Root);

internal enum Direction
{
    Forward,
    Backward,
}
