# Writes survreg.txt: Rscript survreg.R >survreg.txt
# tests/unit/survreg.c makes the same samples, step for step.
library(survival)

state <- 1
uniform <- function() {
    state <<- (16807 * state) %% 2147483647
    state / 2147483647
}

dists <- c("weibull", "lognormal", "loglogistic")
models <- c("x", "x + z", "maker", "x + maker", "I(1/x) + z + maker", "x + maker + x:maker", "z + I(z^2)")
origin <- c(1, 1990, 5e9, 400, 1e-6)
width <- c(1, 30, 1e9, 100, 1e-6)

unit <- function(design, i) {
    u <- replicate(6, uniform())
    gauge <- design %% 5 + 1
    maker <- i %% 3
    life <- 10^(design %% 8 - 2) * exp(u[1] - 0.8 * u[2] + 0.3 * maker) * (-log(u[3]))^0.6
    seen <- 10^(design %% 8 - 2) * c(0.3 + u[4], 1.5 + 2 * u[4])
    way <- floor(u[5] * (design %% 4 + 1))
    ends <- if (way == 0 && design %% 4 == 0) c(life, life)
        else if (life > seen[2]) c(seen[2], NA)
        else if (way >= 2 && life <= seen[1]) c(NA, seen[1])
        else if (way == 3) seen
        else c(life, life)
    c(lower = ends[1], upper = ends[2], count = if (design %% 2) 1 + floor(4 * u[6]) else 1,
      x = origin[gauge] + width[gauge] * u[1], z = 4 * u[2] - 1, maker = maker)
}

cat("# From survreg.R, under survival ", format(packageVersion("survival")), ". A line for each design: the log-likelihood,\n",
    "# then the estimate and standard error of each coefficient and of log(scale).\n", sep = "")
for (design in 0:149) {
    data <- as.data.frame(t(sapply(seq_len(24 + design %% 11 * 6) - 1, function(i) unit(design, i))))
    data$maker <- factor(data$maker)
    fit <- survreg(as.formula(paste("Surv(lower, upper, type = 'interval2') ~", models[design %% 7 + 1])), data,
                   weights = count, dist = dists[design %% 3 + 1],
                   control = survreg.control(rel.tolerance = 1e-13, toler.chol = 1e-15, maxiter = 200))
    stopifnot(fit$iter < 200, !anyNA(coef(fit)), diag(vcov(fit)) > 0)
    cat(sprintf("%.10g", fit$loglik[2]), sprintf("%.8g", rbind(c(coef(fit), log(fit$scale)), sqrt(diag(vcov(fit))))))
    cat("\n")
}
