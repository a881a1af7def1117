using ProfileScaler.Tools;

namespace Validation;

/// <summary>A program in testdata, with its inputs and the faults to seed in it.</summary>
/// <param name="Name">Its folder, which holds NAME.Logic and NAME.Driver.</param>
/// <param name="Evaluate">The static method that answers one demand.</param>
/// <param name="Demands">The driver's endless series of demands, by generator name and seed.</param>
internal sealed record Sample<TDemand, TAnswer>(
    string Name,
    Func<TDemand, TAnswer> Evaluate,
    Func<string, int, IEnumerable<TDemand>> Demands
)
{
    /// <summary>The broad generators, each of which serves as a test profile and as a field profile.</summary>
    public required ImmutableArray<string> Profiles { get; init; }

    /// <summary>Every generator, broad or narrow, that a recommended mix may draw on.</summary>
    public required ImmutableArray<string> Candidates { get; init; }

    /// <summary>The files that declare demands and answers. Faulty variants share these types with the correct program.</summary>
    public required ImmutableArray<string> ContractFiles { get; init; }

    public required ImmutableArray<Fault> Faults { get; init; }

    /// <summary>The limits file for <c>worst-case</c>, in the sample's folder.</summary>
    public required string LimitsFile { get; init; }

    public string DemandType => Evaluate.Method.DeclaringType!.FullName!;

    public string PathOf(string path) => Repository.PathOf($"testdata/{Name}/{path}");
}
