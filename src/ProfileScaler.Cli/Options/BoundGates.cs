using System.CommandLine;
using ProfileScaler.Input;
using ProfileScaler.Reports;
using ProfileScaler.Scaling;

namespace ProfileScaler.Cli.Options;

/// <summary>
/// <c>--max-bound</c> and <c>--max-untested</c>. Unlike a scale factor, both figures can only rise when tests are
/// deleted, so that never helps to pass them.
/// </summary>
internal sealed class BoundGates
{
    private readonly GateLimit maxBound = new(
        Flags.Probability(
            "--max-bound",
            "Q",
            "Exit with code 1 if the bound in the field is above Q. It needs --faults."
        ),
        "the bound in the field"
    );
    private readonly GateLimit maxUntested = new(
        Flags.Number(
            "--max-untested",
            "SHARE",
            "Exit with code 1 if more than this share of field demands run untested code.",
            share => share is >= 0 and <= 1,
            "a share from 0 to 1, such as 0.01 or 1%"
        ),
        "the share of field demands that run untested code"
    )
    {
        IsShare = true,
    };

    public IEnumerable<Symbol> Symbols => [maxBound, maxUntested];

    /// <summary>Refuses a gate that lacks an input, before any work is done.</summary>
    /// <exception cref="BadInputException">A gate cannot be judged.</exception>
    public void RequireInputs(Invocation given, double? faults, bool hasField)
    {
        if (given.Optional(maxBound) is not null && faults is null)
        {
            throw new BadInputException(
                "--max-bound needs --faults N, an estimate of the number of faults. Give 1 for a bound on each fault."
            );
        }

        if (given.Optional(maxUntested) is not null && !hasField)
        {
            throw new BadInputException("--max-untested is a share of field demands, so it needs --field.");
        }
    }

    /// <summary>The verdict of each gate that was given.</summary>
    /// <param name="given">The command line.</param>
    /// <param name="bound">The rescaled bound, or null if it is not known.</param>
    /// <param name="comparison">The comparison with the field, if there is one.</param>
    public List<GateVerdict> Judge(Invocation given, double? bound, Comparison? comparison) =>
        [.. maxBound.Judge(given, bound), .. maxUntested.Judge(given, comparison?.UntestedShare)];
}
