using ProfileScaler.Input;

namespace ProfileScaler.Profiles.Doubting;

/// <summary>
/// One thing that is known against a profile. All doubts are found and worded here, and the words do not depend on the
/// part that the profile plays, so every command and report says the same of it.
/// </summary>
/// <param name="Kind">What is wrong.</param>
/// <param name="Profile">What messages call the profile.</param>
/// <param name="Finding">A few words that follow that name, such as "is incomplete".</param>
/// <param name="Explanation">What follows the finding in a warning, with its punctuation.</param>
internal sealed record Doubt(DoubtKind Kind, string Profile, string Finding, string Explanation)
{
    /// <summary>The doubt in full: what it is, what it does to a result, and what to do about it.</summary>
    public string Warning => $"{Profile} {Finding}{Explanation}";

    /// <summary>All that is known against a profile that has been read.</summary>
    public static List<Doubt> Against(SegmentTable table)
    {
        var doubts = Against(table.Name, table.Notes);
        if (table.IsEmpty)
        {
            doubts.Add(new(DoubtKind.Empty, table.Name, "is empty", ": no code of any length ran in it."));
        }

        if (table.NarrowedBy is not null)
        {
            doubts.Add(OfNarrowed(table));
        }

        if (table.MatchedWithoutOperands)
        {
            const string Cause =
                ", and one of the two was instrumented by an earlier release, which did not note every constant. "
                + "A constant that has changed may go unnoticed. Instrument and record again to have it checked.";
            doubts.Add(new(DoubtKind.UncheckedMatch, table.Name, "is matched to another build by source text", Cause));
        }

        if (table.CarriedOver is { AssumedShare: > 0 })
        {
            const string Effect =
                ": it was recorded on an earlier build. Changed code takes the use of the code that leads to it, "
                + "and an unchanged decision is taken to go as it did.";
            doubts.Add(new(DoubtKind.AssumedUse, table.Name, "has its use assumed for changed code", Effect));
        }

        var replaced = OfReplacedDemands(table.Name, table.Notes.Demands, table.Demands);
        if (replaced is not null)
        {
            doubts.Add(replaced);
        }

        return doubts;
    }

    /// <summary>The doubts that a profile's notes raise.</summary>
    public static List<Doubt> Against(string name, ProfileNotes notes)
    {
        var doubts = new List<Doubt>();
        if (notes.Failures > 0)
        {
            const string Effect =
                ". The bounds assume that no known fault is left, and a run that fails may stop short. "
                + "Mend the cause, and record again.";
            doubts.Add(new(DoubtKind.Failures, name, $"records {Wording.Count(notes.Failures, "failure")}", Effect));
        }

        if (notes.Incomplete)
        {
            const string Cause = ": a process was killed or still running, so its last counts are missing.";
            doubts.Add(new(DoubtKind.Incomplete, name, "is incomplete", Cause));
        }

        if (notes.CountsTwice)
        {
            const string Cause =
                ": it was merged from copies of one file, or from profiles that cover the same stretch of a process. "
                + "As evidence, it makes the bounds too low. Merge only the latest, or windows from 'collect --since'.";
            doubts.Add(new(DoubtKind.CountedTwice, name, "counts some executions twice", Cause));
        }

        if (notes.LengthsEstimated)
        {
            const string Cause =
                ": some of its code had no PDB, so its share of the faults is a guess. Record a build with its PDBs.";
            doubts.Add(new(DoubtKind.EstimatedLengths, name, "has estimated lengths", Cause));
        }

        return doubts;
    }

    /// <summary>The doubt about a profile whose scope the user has narrowed.</summary>
    public static Doubt OfNarrowed(SegmentTable table)
    {
        const string Effect = ". The result says nothing of faults in the code that is left out.";
        return new Doubt(DoubtKind.Narrowed, table.Name, $"has its scope narrowed by {table.NarrowedBy}", Effect);
    }

    /// <summary>The doubt if a profile has a T of its own and the user gave another, or else null.</summary>
    public static Doubt? OfReplacedDemands(string name, long? own, long? given)
    {
        if (own is null or 0 || given is null || own == given)
        {
            return null;
        }

        var finding =
            $"has {Wording.Count(own.Value, "demand")} of its own, "
            + $"but is taken to have the {Wording.Count(given.Value, "demand")} given";
        const string Effect = ". That changes every rate. Leave out the option to keep its own number.";
        return new Doubt(DoubtKind.ReplacedDemands, name, finding, Effect);
    }

    /// <summary>Warns if the number of demands that the user gave replaces the one that was just counted.</summary>
    public static void WarnOfReplacedDemands(Profile counted, long? given, Action<string>? warn)
    {
        // One run with no demand method has counted nothing as a demand, so there is no number to replace.
        var isOneRun = counted.DemandSources == DemandSources.Runs && counted.Demands == 1;
        var doubt = OfReplacedDemands("The recording", counted.Demands, given);
        if (doubt is not null && !isOneRun)
        {
            warn?.Invoke(doubt.Warning);
        }
    }

    /// <summary>One sentence to stand beside a result, or null if there are no doubts.</summary>
    /// <param name="doubts">The doubts.</param>
    /// <param name="statesAssumedUse">Whether the result says how much use is assumed, so it needs no alarm.</param>
    public static string? Summary(IEnumerable<Doubt> doubts, bool statesAssumedUse)
    {
        var alarming = doubts.Where(doubt => !(statesAssumedUse && doubt.Kind == DoubtKind.AssumedUse));
        var findings = alarming.Select(doubt => $"{doubt.Profile} {doubt.Finding}").Distinct().ToList();
        return findings.Count == 0 ? null : $"In doubt: {string.Join("; ", findings)}.";
    }
}
