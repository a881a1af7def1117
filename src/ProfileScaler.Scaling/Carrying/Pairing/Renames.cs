using System.Text.RegularExpressions;
using ProfileScaler.Flow.Calls;
using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>Says whether a name in an earlier build and one in a later build are of the same member.</summary>
internal sealed partial class Renames
{
    private readonly HashSet<(string Earlier, string Later)> renamed = [];
    private readonly Lazy<HashSet<uint>> operandsOfBoth;

    /// <param name="pairs">The earlier versions of each later method.</param>
    /// <param name="earlierMethods">All the methods of the earlier build.</param>
    /// <param name="laterMethods">All those of the later one.</param>
    public Renames(ILookup<Routine, Routine> pairs, List<Routine> earlierMethods, List<Routine> laterMethods)
    {
        operandsOfBoth = new(() => [.. OperandsOf(earlierMethods).Intersect(OperandsOf(laterMethods))]);
        foreach (var versions in pairs)
        {
            var later = versions.Key;
            foreach (var earlier in versions.Where(each => each.Map.Signature != later.Map.Signature))
            {
                renamed.Add((earlier.Map.Signature, later.Map.Signature));

                // An abstract method is in no map, so its renaming shows only in the methods that override it.
                if (SlotsOf(earlier) is [var earlierSlot] && SlotsOf(later) is [var laterSlot])
                {
                    renamed.Add((earlierSlot, laterSlot));
                }
            }
        }
    }

    public bool AreOneMethod(string earlier, string later) => earlier == later || renamed.Contains((earlier, later));

    /// <summary>
    /// Whether two conditions differ only by the renaming of fields or properties. Each name that differs must then
    /// stand for an operand that the later build has nowhere, and one that the earlier build had nowhere.
    /// </summary>
    public bool ExplainCondition(Step old, Step step)
    {
        if (old.Condition is not { Otherwise: "false" } before || step.Condition is not { Otherwise: "false" } after)
        {
            return false;
        }

        // A word in a string is no name.
        if (before.Text.AsSpan().ContainsAny('"', '\''))
        {
            return false;
        }

        // A name in upper case could be a constant's, with another value, unless a call shows it to be a property's.
        bool CanBeRenamed(string name) =>
            !char.IsUpper(name[0])
            || step.Callees.Exists(callee => callee.Contains($"::get_{name}(", StringComparison.Ordinal));

        var names = Name()
            .Matches(before.Text)
            .Zip(Name().Matches(after.Text), (first, second) => (first.Value, Now: second.Value));
        var otherNames = names.Where(name => name.Value != name.Now).ToList();
        var otherOperands = old.Operands.Zip(step.Operands).Where(operand => operand.First != operand.Second).ToList();
        return Likeness.IsSameText(Name().Replace(before.Text, "_"), Name().Replace(after.Text, "_"))
            && old.Operands.Length == step.Operands.Length
            && otherNames.Count > 0
            && otherNames.Count == otherOperands.Count
            && otherNames.TrueForAll(name => CanBeRenamed(name.Now))
            && !otherOperands.Exists(operand => operandsOfBoth.Value.Overlaps([operand.First, operand.Second]));
    }

    /// <summary>The signatures by which a call can name a method: its own, and those that it overrides.</summary>
    public static IEnumerable<string> NamesOf(Routine routine) => SlotsOf(routine).Prepend(routine.Map.Signature);

    [GeneratedRegex(@"\b[^\W\d]\w*")]
    private static partial Regex Name();

    private static IEnumerable<uint> OperandsOf(List<Routine> routines) =>
        routines.SelectMany(routine => routine.Map.Operands).SelectMany(run => run.Hashes);

    private static List<string> SlotsOf(Routine routine) =>
        [.. routine.Assembly.Overrides.Where(each => each.Method == routine.Map.Signature).Select(each => each.Slot)];
}
