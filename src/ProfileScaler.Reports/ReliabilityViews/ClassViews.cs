using ProfileScaler.Input.Tables;
using ProfileScaler.Reliability;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>
/// The results for demand classes, and for components that run in continuous time. A demand class is a kind of input
/// with its own number of tests and its own probability in operation. See docs/reference/bounds.md.
/// </summary>
internal static class ClassViews
{
    /// <summary>What both the bound and the plan for demand classes rest on.</summary>
    public const string Assumptions =
        "It assumes failure-free, independent tests, drawn within each class as in operation, "
        + "and classes that cover every demand once.";

    /// <inheritdoc cref="ClassBoundView.Of"/>
    public static FormulaView Bound(ClassTable table, double confidence, double? uncertainty) =>
        ClassBoundView.Of(table, confidence, uncertainty);

    /// <inheritdoc cref="ClassPlanView.Of"/>
    public static FormulaView Plan(ClassTable table, ClassPlan plan) => ClassPlanView.Of(table, plan);

    /// <inheritdoc cref="TimeBoundView.Of"/>
    public static FormulaView Time(Table table, double confidence) => TimeBoundView.Of(table, confidence);
}
