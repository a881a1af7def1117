using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Matching;
using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>
/// Decides whether a step of an earlier method and one of a later method are the same. A wrong "no" marks a line as
/// changed, and lets a decision go any way, which errs high.
/// </summary>
internal sealed class Likeness
{
    private readonly Routine earlier;
    private readonly Routine later;
    private readonly Renames renames;
    private readonly IReadOnlySet<string> editedPredicates;
    private bool? haveSameText;

    /// <param name="earlier">The earlier method.</param>
    /// <param name="later">The later method.</param>
    /// <param name="renames">The methods that have other names.</param>
    /// <param name="editedPredicates">The signatures of the named conditions that now test something else.</param>
    public Likeness(Routine earlier, Routine later, Renames renames, IReadOnlySet<string> editedPredicates)
    {
        this.earlier = earlier;
        this.later = later;
        this.renames = renames;
        this.editedPredicates = editedPredicates;
        IsSameSource = !CallsAny(later, editedPredicates) && HaveSameSource();
    }

    /// <summary>Whether the two methods have the same text and meaning, as a Debug and a Release build do.</summary>
    public bool IsSameSource { get; }

    /// <summary>
    /// Whether both are optimised, or neither is. Only then is the same statement cut in the same way.
    /// </summary>
    public bool AreBuiltAlike => earlier.Assembly.Optimized == later.Assembly.Optimized;

    /// <summary>Whether the text is the same, and yet means something else in the same type.</summary>
    public bool IsSameTextWithOtherCode =>
        !IsSameSource
        && AreBuiltAlike
        && earlier.Map.Key != later.Map.Key
        && earlier.TypeName == later.TypeName
        && HaveSameText;

    /// <summary>
    /// Whether the named constants that IL may hide have other values. It is also true if an edit has only moved them.
    /// </summary>
    public bool HasOtherNamedConstants =>
        earlier.Assembly.Optimized is not null && !NamedConstantsOf(earlier).SetEquals(NamedConstantsOf(later));

    private bool HaveSameText => haveSameText ??= CompareTexts();

    /// <summary>A shape shows which parameters are read, and whether a variable has moved into a field.</summary>
    private bool KeepVariablesAlike =>
        earlier.Map.Kind == later.Map.Kind
        && earlier.Map.Parameters == later.Map.Parameters
        && ClosuresOf(earlier) == ClosuresOf(later);

    /// <summary>Whether two conditions have the same text. One that was cut short may differ further on.</summary>
    public static bool IsSameText(string? first, string? second) =>
        first is not null && first == second && !first.EndsWith('…');

    public static bool CallsAny(Routine routine, IReadOnlySet<string> signatures) =>
        routine.Map.Segments.SelectMany(segment => segment.Calls).Any(call => signatures.Contains(call.Target));

    /// <summary>
    /// Whether a step tests something else under the same text, since a condition that it names is edited.
    /// </summary>
    public bool CallsEditedPredicate(Step step) => editedPredicates.Overlaps(step.Callees.Concat(step.Delegates));

    public bool AreSame(Step old, Step step)
    {
        if (old.Kind != step.Kind || CallsEditedPredicate(step))
        {
            return false;
        }

        if (old.Start is not Statement oldStart || step.Start is not Statement start)
        {
            return IsSameText(old.Condition?.Text, step.Condition?.Text) || IsSameSource;
        }

        if (IsSameSource)
        {
            return SourcePlace.AllOf(earlier.Assembly, oldStart).Intersect(PlacesOf(start)).Any();
        }

        // Without a hash of the tokens, only the text of a condition shows its operators.
        var haveTokens = oldStart.Tokens != 0 && start.Tokens != 0;
        var isSameText = haveTokens
            ? oldStart.Tokens == start.Tokens
            : Fingerprint.Of(oldStart) == Fingerprint.Of(start)
                && IsSameText(old.Condition?.Text, step.Condition?.Text);
        return isSameText ? MeanTheSame(old, step) : CallTheSame(old, step) && renames.ExplainCondition(old, step);
    }

    private bool CallTheSame(Step old, Step step) =>
        old.Callees.Count == step.Callees.Count
        && old.Callees.Zip(step.Callees, renames.AreOneMethod).All(isOne => isOne);

    /// <summary>Whether the same tokens are bound to the same members and constants, apart from renaming.</summary>
    private bool MeanTheSame(Step old, Step step)
    {
        var calls = old.Callees.Zip(step.Callees).ToList();
        if (!CallTheSame(old, step))
        {
            return false;
        }

        // A shape names members without their types, so it outlasts the renaming of the method's own type.
        var haveSameShapes = old.Shapes.SequenceEqual(step.Shapes);
        if (haveSameShapes && earlier.TypeName != later.TypeName)
        {
            return true;
        }

        // Each call of a renamed method accounts for one operand that differs. Local functions are not operands.
        var renamedCalls = calls.Count(call =>
            call.First != call.Second && !CompilerNames.LocalFunction().IsMatch(call.First)
        );
        var otherOperands = old.Operands.Zip(step.Operands).Count(operand => operand.First != operand.Second);
        var haveSameOperands = old.Operands.Length == step.Operands.Length && otherOperands <= renamedCalls;

        // The operands leave out some constants that are 0 or 1, which the shapes show.
        var shapesShouldAgree = AreBuiltAlike && renamedCalls == 0 && KeepVariablesAlike;
        return haveSameOperands && (haveSameShapes || !shapesShouldAgree);
    }

    private static HashSet<string?> NamedConstantsOf(Routine routine)
    {
        var statements = routine.Map.Segments.SelectMany(segment => segment.Statements);
        return
        [
            .. statements.Select(each => routine.Assembly.Documents[each.Document].MemberAround(each.Span)?.Constants),
        ];
    }

    private static int ClosuresOf(Routine routine) =>
        routine
            .Map.Segments.SelectMany(segment => segment.Calls)
            .Count(call => call.Target.Contains("<>c__DisplayClass", StringComparison.Ordinal));

    private bool HaveSameSource() =>
        HaveSameText
        && SameMeaning.Holds(
            new PlacedMethod(earlier.Assembly, earlier.Map),
            new PlacedMethod(later.Assembly, later.Map)
        );

    private bool CompareTexts()
    {
        var sought = new PlacedMethod(later.Assembly, later.Map);
        var counted = new PlacedMethod(earlier.Assembly, earlier.Map);
        if (!counted.SharesStatementWith(sought))
        {
            return false;
        }

        // A constructor also holds the initialisers of fields, and any of those declarations may have been edited.
        var earlierTexts = counted.Statements.SelectMany(counted.PlacesOf).Select(place => place.TextHash).ToHashSet();
        return sought
            .Statements.Where(statement => statement.IsCode)
            .All(statement => PlacesOf(statement).Any(place => earlierTexts.Contains(place.TextHash)));
    }

    private IEnumerable<SourcePlace> PlacesOf(Statement statement) => SourcePlace.AllOf(later.Assembly, statement);
}
