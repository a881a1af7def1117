using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling.Carrying.Methods;

namespace ProfileScaler.Scaling.Carrying.Calls;

/// <summary>The methods that one kind of call can run, with the calls of that kind from the whole program.</summary>
/// <param name="kind">How the methods are reached.</param>
/// <param name="methods">The methods.</param>
/// <param name="isOwn">Whether the call must run one of them. A call of <c>ToString</c> may run .NET's own.</param>
internal sealed class Callees(CallKind kind, List<UpcomingMethod> methods, bool isOwn)
{
    private readonly List<CallSites> sites = [];
    private Use? induced;

    public CallKind Kind => kind;

    public List<UpcomingMethod> Methods => methods;

    public bool IsOwn => isOwn;

    public IReadOnlyList<CallSites> Sites => sites;

    public IEnumerable<UpcomingMethod> Callers => sites.Select(each => each.Caller);

    /// <summary>The calls that the callers' measured calls lead to.</summary>
    public Use Carried => field ??= Use.Sum(sites.Select(each => each.Carried));

    /// <summary>The part of those that the field's build did not make.</summary>
    public Use Novel { get; private set; } = Use.None;

    /// <summary>The calls that the callers' added calls lead to.</summary>
    public Use Induced => induced ??= Use.Sum(sites.Select(each => each.Induced));

    /// <summary>The rate of these calls in the field.</summary>
    public double MeasuredRate => Use.Excess(Carried.Rate, Novel.Rate);

    /// <summary>The calls that all the methods had in the field, from here or elsewhere.</summary>
    public Use OfMethods => field ??= Use.Sum(methods.Select(method => method.MeasuredCalls));

    public long InTest { get; private set; }

    /// <summary>
    /// Whether the tests never made some of the novel calls, and so show nothing of where those lead.
    /// </summary>
    public bool HasUntestedNovelCall { get; private set; }

    /// <summary>The calls that went to an override which is gone, and so must now run another.</summary>
    public Use Orphaned { get; set; } = Use.None;

    public void Add(CallSites more, Use novel)
    {
        sites.Add(more);
        InTest += more.InTest;
        Novel = Novel.Plus(novel);
        HasUntestedNovelCall |= novel.Runs && more.InTest == 0;
    }

    /// <summary>Is told whenever a caller's added calls change.</summary>
    public void ForgetInduced() => induced = null;
}
