namespace Fdtd.Core.Signals;

/// <summary>A value that follows a goal through two one-poles in a row, so that a move has no corner.</summary>
internal struct Smoothed
{
    private double halfway;

    public double Value { get; private set; }

    /// <summary>Moves a fraction of the way to the goal, and returns whether it changed. NaN makes it jump.</summary>
    public bool Advance(double goal, double share)
    {
        if (goal.Equals(Value) && goal.Equals(halfway))
        {
            return false;
        }

        halfway += share * (goal - halfway);
        Value += share * (halfway - Value);
        if (share >= 1 || !(Math.Abs(goal - Value) + Math.Abs(goal - halfway) > 1e-9))
        {
            (halfway, Value) = (goal, goal);
        }

        return true;
    }
}
