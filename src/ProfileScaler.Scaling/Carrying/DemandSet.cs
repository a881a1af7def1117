using System.Collections;

namespace ProfileScaler.Scaling.Carrying;

/// <summary>Some of the single demands that a field profile keeps, known by their positions in it.</summary>
internal sealed class DemandSet
{
    /// <summary>Null for <see cref="None"/> and <see cref="All"/>, which fit any number of demands.</summary>
    private readonly BitArray? members;

    /// <summary>Takes over the array, which must not be changed afterwards.</summary>
    public DemandSet(BitArray members) => this.members = members;

    private DemandSet() { }

    public static DemandSet None { get; } = new();

    public static DemandSet All { get; } = new();

    public bool Contains(int demand) => members is null ? this == All : members[demand];

    public DemandSet Union(DemandSet other)
    {
        if (this == other || this == All || other == None)
        {
            return this;
        }

        return this == None || other == All ? other : new DemandSet(new BitArray(members!).Or(other.members!));
    }

    public DemandSet Intersect(DemandSet other)
    {
        if (this == other || this == None || other == All)
        {
            return this;
        }

        return this == All || other == None ? other : new DemandSet(new BitArray(members!).And(other.members!));
    }
}
