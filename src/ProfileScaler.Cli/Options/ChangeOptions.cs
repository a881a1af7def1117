using System.CommandLine;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Reports;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Changes;

namespace ProfileScaler.Cli.Options;

/// <summary><c>--baseline</c>, and the two gates that hold a change alone, so that old debt fails no one.</summary>
internal sealed class ChangeOptions
{
    private readonly Option<string?> baseline = Flags.Optional(
        "--baseline",
        "PROFILE",
        "The test profile of the target branch, to say what this change does. It implies --upcoming."
    );
    private readonly GateLimit maxNewUntested = new(
        Flags.Number(
            "--max-new-untested",
            "SHARE",
            "Exit with code 1 if more than this share of field demands will run lines that the change leaves untested.",
            share => share is >= 0 and <= 1,
            "a share from 0 to 1, such as 0.01 or 1%"
        ),
        "the share of field demands that will run lines which this change leaves untested"
    )
    {
        IsShare = true,
    };
    private readonly GateLimit maxIncrease = new(
        Flags.Number(
            "--max-bound-increase",
            "SHARE",
            "Exit with code 1 if the change raises the bound in the field by more than this part.",
            part => part >= 0,
            "a number of at least 0, such as 0.1 or 10%"
        ),
        "the part by which this change raises the bound"
    )
    {
        IsShare = true,
    };

    public IEnumerable<Symbol> Symbols => [baseline, maxNewUntested, maxIncrease];

    /// <summary>
    /// Reads the baseline, or returns null if none is named. Its doubts can hide new debt, so they fail a gate.
    /// </summary>
    /// <exception cref="BadInputException">A gate is given without it.</exception>
    public SegmentTable? ReadBaseline(Invocation given, ProfileInputs inputs)
    {
        if (given.Optional(baseline) is string path)
        {
            return inputs.Read(given, path);
        }

        var gate = Array.Find([maxNewUntested, maxIncrease], each => given.Optional(each) is not null);
        return gate is null
            ? null
            : throw new BadInputException(
                $"{gate.Name} holds a change, so it needs --baseline, the test profile of the target branch."
            );
    }

    public bool HasBaseline(Invocation given) => given.Optional(baseline) is not null;

    /// <summary>The verdict of each gate that was given.</summary>
    public List<GateVerdict> Judge(Invocation given, Change? change, EvidenceModel? model)
    {
        if (change is null)
        {
            return [];
        }

        // A bound that falls has risen by nothing.
        var increase = change.Increase(model);
        var verdicts = maxNewUntested
            .Judge(given, change.UntestedShare)
            .Concat(maxIncrease.Judge(given, increase < 0 ? 0 : increase));
        return [.. verdicts.Select(verdict => verdict with { Hints = ChangeAdvice.Hints(change) })];
    }

    /// <summary>Names the lines to test, if one of these gates fails and there are any.</summary>
    public string? Advice(Invocation given, Change? change, EvidenceModel? model) =>
        change is not null && GateVerdict.AnyFailed(Judge(given, change, model)) ? ChangeAdvice.Tests(change) : null;
}
