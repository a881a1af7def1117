namespace ProfileScaler.Scaling;

/// <summary>What counts as one trial of a segment. Neither model is always the safer.</summary>
public enum EvidenceModel
{
    /// <summary>Each demand that enters the segment, however often it does. This suits parsers and services.</summary>
    Reach,

    /// <summary>Each execution of the segment. This is Bishop's model, and suits a control loop.</summary>
    Executions,
}
