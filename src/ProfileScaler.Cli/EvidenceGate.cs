using System.CommandLine;
using System.CommandLine.Parsing;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Reports;

namespace ProfileScaler.Cli;

/// <summary>
/// The part that all gates share: none passes on a test or module profile that is empty, incomplete, counted twice or
/// failing, unless <c>--allow</c> names that doubt. It applies as soon as any <see cref="GateLimit"/> is given.
/// </summary>
internal sealed class EvidenceGate(OptionValues values)
{
    public const string Allow = "--allow";

    /// <summary>The doubts that fail a gate, with the names by which they are allowed.</summary>
    private static readonly Dictionary<DoubtKind, string> Names = new()
    {
        [DoubtKind.Empty] = "empty",
        [DoubtKind.Incomplete] = "incomplete",
        [DoubtKind.CountedTwice] = "counted-twice",
        [DoubtKind.Failures] = "failures",
    };

    private static string Choices => Wording.List(Names.Values, "or");

    private bool IsSet => values.Command.Options.OfType<GateLimit>().Any(limit => values.Of(limit) is not null);

    /// <summary>Makes the option <c>--allow</c>, for a command that has a gate.</summary>
    public static Option<string[]> AllowOption()
    {
        var option = Flags.Repeated(Allow, "NAME", $"Let a gate pass despite this doubt about the tests: {Choices}.");
        option.Validators.Add(RequireKnownNames);
        return option;
    }

    /// <summary>Returns a test or module profile ready for analysis. Under a gate, an empty one is bad input.</summary>
    public SegmentTable Admit(SegmentTable evidence)
    {
        var admitted = evidence with { MayBeEmpty = Allows(DoubtKind.Empty) };
        if (IsSet)
        {
            admitted.RequireSomeCodeRan();
        }

        return admitted;
    }

    /// <summary>One verdict for each doubt that fails the gate. There are none if no gate was asked for.</summary>
    public List<GateVerdict> Failures(IEnumerable<Doubt> doubtsOfEvidence)
    {
        if (!IsSet)
        {
            return [];
        }

        var failing = doubtsOfEvidence.Where(doubt => Names.ContainsKey(doubt.Kind) && !Allows(doubt.Kind));
        return [.. failing.Select(Describe)];
    }

    private static GateVerdict Describe(Doubt doubt) =>
        new(Passed: false, $"{doubt.Profile} {doubt.Finding}. To accept that, give {Allow} {Names[doubt.Kind]}.");

    private static void RequireKnownNames(OptionResult given)
    {
        // An empty name allows nothing, and so can override the list in profilescaler.json.
        var unknown = given.Tokens.FirstOrDefault(token => token.Value.Length > 0 && !Names.ContainsValue(token.Value));
        if (unknown is not null)
        {
            given.AddError($"{Allow} takes {Choices}, not '{unknown.Value}'.");
        }
    }

    private bool Allows(DoubtKind kind) => values.TextsOf(Allow).Contains(Names[kind]);
}
