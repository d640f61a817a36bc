"""Claims that the paper makes in its text, without a number. The ledger calls them T1, T2, ..."""

from symtppf.paper.equations.equation import GAP, MISSING_HYPOTHESIS, Equation

# fmt: off
STATEMENTS = (
    Equation(1, "tppflm1", "Lemma 4: the trace of BᵀPB",
        claims={"trace(B.T*P*B) == n*gamma": ("traceless design", "loops")},
        note="Assumption 2 makes the trace of A zero."),
    Equation(2, "tppflm1", "Lemma 4: P is positive definite, bounds PBBᵀP and tends to 0",
        claims={"0*P < P": ("loops",),
                "P*B*B.T*P <= n*gamma*P": ("loops",),
                "limit(P, gamma, 0) == 0*P": ("example",)}),
    Equation(3, "ppf1", "Remark 2: with one delay, (32) has the kernel of (7)",
        claims={"F*exp((A + B*F)*t)*B == F3*exp((A + B3*F3)*t)*B3": ("third delay only",)}),
    Equation(4, "th3", "Proof of Theorem 2: step (44) for the loop (79), (80)",
        claims={"""rho(t) == phi_mode(t) - calF*integral(
            exp((A + B*F)*(t - s))*B*(rho(s) + (calF - F)*y(s)), s, t - tau, t)""": ("mode",)},
        misprint=("(rho(s) + (calF - F)*y(s))", "rho(s)"), fault=GAP,
        note="The paper prints no formula here; it refers the reader to Theorem 1's proof. But the "
        "exponential holds A + BF and the loop A + λμBF, so (44) gains a term in (λμ − 1)Fy. "
        "Theorem 2 stands: the bound for consensus in proofs.md proves it by another route."),
    Equation(5, "th1", "Theorem 1 needs Assumption 2",
        claims={"""all(abscissa(tppf(plant), 1/k) < 0
            for plant in marginal_plants for k in (10, 1000))""": ("families of plants",)},
        misprint=("marginal_plants", "stabilizable_plants"), fault=MISSING_HYPOTHESIS,
        note="The text before Lemma 4 adopts Assumption 2, but the theorem does not state it, and "
        "is false without it. For A = 1, B = 1 and the delay 2, the gain is −(2 + γ)e^(−2 − 2γ), "
        "whose size is below 1, so the loop has a positive real root at every γ."),
)
