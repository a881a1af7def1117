using ProfileScaler.Flow.Graphs;

namespace ProfileScaler.Tests.Flow;

public sealed class ConditionClauseTests
{
    [Theory]
    [InlineData("n > 2", "n > 2 is true", "n > 2 is false")]
    [InlineData("done is not null", "done is not null", "done is null")]
    [InlineData("all[\"a\"] is int n", "all[\"a\"] is int n", "all[\"a\"] is not int n")]
    public void A_condition_gets_one_verb(string condition, string holding, string failing) =>
        Assert.Equal((holding, failing), (ConditionClause.Of(condition, true), ConditionClause.Of(condition, false)));

    [Theory]
    [InlineData("a || b is null")]
    [InlineData("a is null && b")]
    [InlineData("a is not 1 and not 2")]
    [InlineData("a is 1 or 2")]
    [InlineData("Check(a is null)")]
    [InlineData("a is null ? b : c")]
    public void A_compound_condition_is_not_turned_by_a_not(string condition) =>
        Assert.Equal($"({condition}) is false", ConditionClause.Of(condition, holds: false));
}
